import { parseInput } from '../../src/common/parse-input.js';
import { correctImport } from '../../src/corrections/correct-import.js';
import { correctedImportSchema } from '../../src/corrections/correction-schema.js';
import { expectSoundNetwork } from '../streets/support.js';

/** Corrects an import, and checks that the result is sound and the import untouched. */
export function correct(imported, given) {
  const before = JSON.stringify(imported);
  const options = JSON.parse(JSON.stringify({ corrections: given }));
  const { corrections } = parseInput(correctedImportSchema, options, 'import options');
  const corrected = correctImport(imported, corrections!);
  expectSoundNetwork(corrected.network);
  expect(JSON.stringify(imported)).toBe(before);
  return corrected;
}

export const statuses = ({ results }) => results.map(({ status }) => status);
export const kinds = ({ issues }) => issues.features.map(({ properties }) => properties.kind);
export const withId = ({ network }, id) => network.segments.filter((s) => s.sourceId === `${id}`);

/** Metres east and north, as `at` takes them. */
export const metres = ([lon, lat]) =>
  `${Math.round((lon - 10) * 111_319.49) + 0},${Math.round(lat * 110_574.27) + 0}`;

/** Each one-way segment, from where traffic enters it to where it leaves. */
export const oneWays = ({ network }) =>
  network.segments
    .filter(({ direction }) => direction !== 'both')
    .map(({ coordinates, direction }) => {
      const ends = [coordinates[0], coordinates.at(-1)].map(metres);
      return (direction === 'forward' ? ends : ends.reverse()).join(' > ');
    })
    .sort();
