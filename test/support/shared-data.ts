import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const DATA_DIR = resolve(process.env.CURBLINE_TEST_DATA ?? '../shared');

/** The path of a public data file that is not part of the project, such as `streets/krems.osm.gz`. */
export const dataFile = (path: string) => resolve(DATA_DIR, path);

/** `describe`, or a skipped one that says why, for tests that need something that may be absent. */
export function describeIf(present: boolean, missing: string) {
  return (name: string, tests: () => void) => {
    if (present) return describe(name, tests);
    process.stderr.write(`Skipped "${name}": ${missing}.\n`);
    return describe.skip(name, tests);
  };
}

export const describeWithData = describeIf(
  existsSync(dataFile('streets')),
  `no city files in ${DATA_DIR} (set CURBLINE_TEST_DATA)`,
);
