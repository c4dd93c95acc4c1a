import { itemsOf } from '../../solver/graph/adjacency.js';
import type { Findings } from '../findings.js';
import type { Noding } from './shared-vertices.js';

/** Gives each level a junction of its own where a file has noded a bridge with the road below. */
export function separateLevels(
  { draft, cutsAt }: Noding,
  hasEndLevels: boolean,
  findings: Findings,
): void {
  const endsByJunction = draft.endsByJunction();
  const junctionCount = draft.positions.length;
  for (let junction = 0; junction < junctionCount; junction++) {
    const ends = itemsOf(endsByJunction, junction);
    if (ends.every((end) => draft.levelAt(end) === draft.levelAt(ends[0]))) continue;
    const endsByLevel = new Map<number, number[]>();
    for (const end of ends) {
      const level = draft.levelAt(end);
      if (!endsByLevel.has(level)) endsByLevel.set(level, []);
      endsByLevel.get(level)!.push(end);
    }
    // A street may end on the ground beneath a bridge, but none ends in the air. Where a whole line
    // has one level, a bridge and its approach differ just where they meet.
    const mayEndOnGround = hasEndLevels || cutsAt.has(junction);
    const standsAlone = (level: number): boolean =>
      endsByLevel.get(level)!.length > 1 || (level === 0 && mayEndOnGround && ends.length > 2);
    const separate = [...endsByLevel.keys()].filter(standsAlone);
    if (separate.length === 0 && hasEndLevels) {
      const message = `Ends at the levels ${[...endsByLevel.keys()].join(' and ')} were joined.`;
      findings.note({ kind: 'level_mismatch', message, at: draft.positions[junction] });
    }
    if (separate.length < 2) continue;
    cutsAt.delete(junction);
    const junctions = separate.map((_, at) =>
      at === 0 ? junction : draft.addJunction(draft.positions[junction]),
    );
    for (const [level, group] of endsByLevel) {
      const gaps = separate.map((other) => Math.abs(other - level));
      for (const end of group) draft.reattach(end, junctions[gaps.indexOf(Math.min(...gaps))]);
    }
  }
}
