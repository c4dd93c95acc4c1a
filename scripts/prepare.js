// Makes a clone ready to run: installs the dependencies if they are missing, and builds dist/ if a
// source has changed since the last build, or with --force. It may import only Node's own modules.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = ['src', 'migrations', 'web', 'tsconfig.json', 'package-lock.json'];
const BUILT_FROM_FILE = 'dist/sources.sha256';
/** Not TypeScript, which is also a dependency's peer, and so is there after --omit=dev. */
const A_BUILD_TOOL = 'node_modules/esbuild';

// `npm install --global git+...` passes its --global on to this install, and NODE_ENV=production
// would leave out the build tools. No dependency needs its install script.
const INSTALL = 'npm ci --global=false --dry-run=false --include=dev --ignore-scripts --no-audit';

function run(command) {
  // Standard output is left to the command that this prepares for, such as `npm pack --json`.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

function fingerprintSources() {
  const hash = createHash('sha256');
  for (const file of SOURCES.flatMap(filesIn).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function build(fingerprint) {
  console.error('Building Curbline...');
  rmSync('dist', { recursive: true, force: true });
  run('node node_modules/typescript/bin/tsc');
  run('node web/build.js');
  chmodSync('dist/src/main.js', 0o755);
  writeFileSync(BUILT_FROM_FILE, fingerprint);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// A packed release comes built, and without sources.
if (existsSync('src')) {
  if (!existsSync(A_BUILD_TOOL)) run(INSTALL);
  const fingerprint = fingerprintSources();
  const builtFrom = existsSync(BUILT_FROM_FILE) && readFileSync(BUILT_FROM_FILE, 'utf8');
  if (builtFrom !== fingerprint || process.argv.includes('--force')) build(fingerprint);
}
