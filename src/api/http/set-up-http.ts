import { fileURLToPath } from 'node:url';
import type { NestExpressApplication } from '@nestjs/platform-express';
import compression from 'compression';
import express, { type RequestHandler } from 'express';
import helmet from 'helmet';
import { packageFile } from '../../common/package-file.js';
import type { Config } from '../../platform/config.js';
import { Metrics } from '../../platform/metrics.js';
import { serveOpenApi } from './openapi.js';
import { logRequests, measureRequests } from './request-log.js';

/** Longer than the minute for which proxies commonly keep a connection, so they close it first. */
const KEEP_ALIVE_MS = 65_000;
/** Time for a large file on a slow line. */
const UPLOAD_MS = 30 * 60_000;

/** A job's status is polled all the time, and is quicker to send than to compress. */
const COMPRESS_FROM_BYTES = 16_384;

const EXPOSED_HEADERS = [
  'Content-Disposition',
  'Curbline-Job-Id',
  'Curbline-Tours-Age-S',
  'ETag',
  'Retry-After',
  'X-Request-Id',
];

/** What every request passes through. */
export function setUpHttp(app: NestExpressApplication, config: Config): void {
  Object.assign(app.getHttpServer(), {
    keepAliveTimeout: KEEP_ALIVE_MS,
    requestTimeout: UPLOAD_MS,
  });
  app.use(logRequests(), measureRequests(app.get(Metrics)), securityHeaders(config));
  app.use(compression({ threshold: COMPRESS_FROM_BYTES }));
  const origins = config.CURBLINE_CORS_ORIGINS;
  if (origins.length > 0) {
    app.enableCors({
      origin: origins.includes('*') ? '*' : origins,
      exposedHeaders: EXPOSED_HEADERS,
    });
  }
}

/** The console at /, and the API's description at /docs and /openapi.json. */
export function servePages(app: NestExpressApplication): void {
  const folder = (path: string): string => fileURLToPath(packageFile(path));
  // Assets are named by their content.
  app.useStaticAssets(folder('dist/web/assets'), {
    prefix: '/assets',
    immutable: true,
    maxAge: '1y',
  });
  const consoleFiles = express.static(folder('dist/web'));
  // An API call should not cost a look at the disk.
  app.use(((request, response, next) => {
    if (request.path.startsWith('/v1/')) next();
    else void consoleFiles(request, response, next);
  }) satisfies RequestHandler);
  serveOpenApi(app);
}

function securityHeaders({ CURBLINE_BASEMAP_URL: basemapUrl }: Config): RequestHandler {
  const basemap = basemapUrl ? [new URL(basemapUrl).origin] : [];
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        imgSrc: ["'self'", 'data:', 'blob:', ...basemap],
        connectSrc: ["'self'", ...basemap],
        // The printable sheet and the docs page carry their own styles.
        styleSrc: ["'self'", "'unsafe-inline'"],
        workerSrc: ["'self'", 'blob:'],
        objectSrc: ["'none'"],
        baseUri: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: ["'none'"],
      },
    },
    // Tile servers ask who calls them.
    referrerPolicy: { policy: 'strict-origin' },
    // Curbline speaks plain HTTP: the proxy that adds TLS knows whether to insist on it.
    strictTransportSecurity: false,
    xFrameOptions: { action: 'deny' },
  });
}
