import type { Segment, StreetNetwork } from '../../streets/network.js';
import { perNetwork } from '../geometry/per-network.js';
import { looseKey } from './match-where.js';

const bySourceId = perNetwork(({ segments }) => {
  const groups = new Map<string, Segment[]>();
  for (const segment of segments) {
    for (const { sourceId } of [segment, ...(segment.merged ?? [])]) {
      if (sourceId === null) continue;
      const key = looseKey(sourceId);
      if (groups.has(key)) groups.get(key)!.push(segment);
      else groups.set(key, [segment]);
    }
  }
  return groups;
});

/** The pieces of the feature with this id. */
export function segmentsWithId(network: StreetNetwork, id: string | number): Segment[] {
  return bySourceId(network).get(looseKey(id)) ?? [];
}

/** Says why these ids may have matched nothing, as the end of a sentence. */
export function unknownIdHint(network: StreetNetwork, ids: (string | number)[]): string {
  const known = [...bySourceId(network).keys()];
  if (known.length === 0) return 'the file has no ids, so name its id field in the import options';
  const unpadded = (key: string): string => key.replace(/^0+/, '');
  const wanted = new Set(ids.map((id) => unpadded(looseKey(id))));
  const padded = known.find((key) => wanted.has(unpadded(key)));
  const [{ sourceId }] = bySourceId(network).get(padded ?? known[0])!;
  return `${padded ? 'leading zeros count, and ' : ''}the file's ids look like ${JSON.stringify(sourceId)}`;
}
