FROM node:26-trixie-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:26-trixie-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json LICENSE ./
COPY examples examples
RUN ln -s /app/dist/src/main.js /usr/local/bin/curbline && install -d -o node -g node -m 700 /data

# A worker answers health checks on the same port as the API. /data is for the embedded database.
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 CURBLINE_WORKER_PORT=3000 CURBLINE_DATA=/data
USER node
EXPOSE 3000
ENTRYPOINT ["curbline"]
CMD ["serve"]
