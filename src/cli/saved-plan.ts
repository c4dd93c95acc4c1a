import { readFile } from 'node:fs/promises';
import { deserialize, serialize } from 'node:v8';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../common/input-error.js';
import type { PlannedJob } from '../plan-streets.js';
import { explainFileError } from './file-error.js';
import { writeResult } from './output.js';

/** It holds its network, so it stays usable when the street file changes. */
export interface SavedPlan extends PlannedJob {
  title: string;
}

/**
 * After this line comes V8's serialisation, which later versions of Node can read and which, unlike
 * a JSON string, has room for the largest cities. Gzip's checksum tells a damaged file.
 */
const HEADER = Buffer.from('Curbline plan 1\n');

export function savePlan(saved: SavedPlan, path: string): Promise<void> {
  return writeResult([HEADER, gzipSync(serialize(saved), { level: 1 })], path);
}

export async function loadPlan(path: string): Promise<SavedPlan> {
  const bytes = await readFile(path).catch((error) => {
    throw explainFileError(error, 'read', path);
  });
  if (!bytes.subarray(0, HEADER.length).equals(HEADER)) {
    throw new InputError(
      'invalid_plan',
      `"${path}" is not a saved plan; make one with plan --save.`,
    );
  }
  try {
    return deserialize(gunzipSync(bytes.subarray(HEADER.length))) as SavedPlan;
  } catch {
    throw new InputError(
      'invalid_plan',
      `The saved plan "${path}" is damaged, or was saved by a newer version of Node.`,
    );
  }
}
