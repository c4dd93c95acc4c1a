# The official image has ARM builds, which postgis/postgis lacks.
# A volume can be read only by the major version that wrote it, so this must stay at 15.
FROM postgres:15-trixie
RUN apt-get update \
  && apt-get install -y --no-install-recommends postgresql-15-postgis-3 postgresql-15-postgis-3-scripts \
  && rm -rf /var/lib/apt/lists/*
COPY upgrade-volume.sh /usr/local/bin/
