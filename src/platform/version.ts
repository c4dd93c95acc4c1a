import { readFileSync } from 'node:fs';
import { packageFile } from '../common/package-file.js';

const manifest = readFileSync(packageFile('package.json'), 'utf8');

export const VERSION = (JSON.parse(manifest) as { version: string }).version;
