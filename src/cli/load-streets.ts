import { parseInput } from '../common/parse-input.js';
import type { importStreets } from '../streets/import-streets.js';
import { withStatusLine } from './progress.js';

export async function loadStreets(
  path: string,
  options: unknown,
): ReturnType<typeof importStreets> {
  const streets = await import('../streets/import-streets.js');
  const checked = parseInput(streets.importOptionsSchema, options, 'import options');
  return withStatusLine((show) => {
    show('Reading the streets');
    return streets.importStreets(path, checked);
  });
}
