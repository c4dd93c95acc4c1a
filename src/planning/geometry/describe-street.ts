import type { Segment } from '../../streets/network.js';

/** Names a segment in a message, as in `"Elm Street" (id 4711)`. */
export function describeStreet({ id, sourceId, name }: Segment): string {
  if (name === null) return sourceId === null ? `segment ${id}` : `the street with id ${sourceId}`;
  return `${JSON.stringify(name)} (${sourceId === null ? `segment ${id}` : `id ${sourceId}`})`;
}
