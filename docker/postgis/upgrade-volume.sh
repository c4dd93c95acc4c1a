#!/usr/bin/env bash
# Adapts each database to the C library and the PostGIS of the running server. It may be run again.
set -euo pipefail

sql() { psql --no-psqlrc --quiet --tuples-only --no-align --set ON_ERROR_STOP=1 "$@"; }

databases=$(sql --dbname template1 --command 'SELECT datname FROM pg_database WHERE datallowconn')
while read -r PGDATABASE; do
  export PGDATABASE
  # Another C library may sort text differently, and an index in the old order then misses rows.
  sql <<'SQL'
SELECT format('REINDEX DATABASE %I', datname), format('ALTER DATABASE %I REFRESH COLLATION VERSION', datname)
FROM pg_database
WHERE datname = current_database() AND datcollversion <> pg_database_collation_actual_version(oid)
\gexec
SQL
  # Curbline's queries need nothing new, so a failure here does not keep it from starting.
  sql <<'SQL' || echo "PostGIS was not updated in $PGDATABASE." >&2
SELECT format('ALTER EXTENSION %I UPDATE', name)
FROM pg_available_extensions
WHERE name LIKE 'postgis%' AND installed_version <> default_version
ORDER BY length(name)
\gexec
SQL
done <<<"$databases"
