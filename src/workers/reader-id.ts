import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageFile } from '../common/package-file.js';

let known: Promise<string> | undefined;

/** Names this build's way of reading street files. As a hash of its code, it needs no upkeep. */
export function readerId(): Promise<string> {
  return (known ??= hashReader());
}

async function hashReader(): Promise<string> {
  const folder = fileURLToPath(packageFile('dist/src/streets'));
  const names = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith('.js'));
  const hash = createHash('sha256').update(await readFile(packageFile('package.json')));
  for (const name of names.sort()) hash.update(await readFile(join(folder, name)));
  return hash.digest('hex').slice(0, 16);
}
