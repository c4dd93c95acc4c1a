// Writes docs/openapi.json from the built code. It needs no database.
import { writeFile } from 'node:fs/promises';
import { format, resolveConfig } from 'prettier';
import { createOpenApi } from '../dist/src/api/http/openapi.js';
import { createApp } from '../dist/src/cli/service/create-app.js';
import { log } from '../dist/src/platform/log.js';

log.level = 'error';
const path = 'docs/openapi.json';
const app = await createApp({}, {}, { api: true, worker: false }, true);
const options = { ...(await resolveConfig(path)), parser: 'json' };
await writeFile(path, await format(JSON.stringify(createOpenApi(app)), options));
