import type { Random } from '../../../../common/random.js';
import type { Route } from '../route.js';
import { costOfBothSlots, headOf, tailOf, type Move } from './move.js';

/** In slots. */
const REACH = 30;

/**
 * A late route and another trade all that they do after a long drive, at about the same time of day.
 * The two drives may lie far apart, so no move between neighbours finds this.
 */
export const swapLaterWork: Move = (site, _, random) => {
  const { route, other } = site;
  if (route === other) return undefined;
  const [first, last] = route.lateStretch();
  const slot = longDriveNear(route, first + random.below(last - first + 1), random);
  const time = route.head(slot).earliestEnd;
  let meanwhile = 1;
  while (meanwhile < other.size - 1 && other.head(meanwhile).earliestEnd < time) meanwhile++;
  const otherSlot = longDriveNear(other, meanwhile, random);
  return {
    rewrites: [
      [route, [headOf(route, slot), tailOf(other, otherSlot)]],
      [other, [headOf(other, otherSlot), tailOf(route, slot)]],
    ],
    cutCost: costOfBothSlots({ ...site, slot, otherSlot }),
  };
};

function longDriveNear({ links, size }: Route, slot: number, random: Random): number {
  const last = Math.min(size - 1, slot + random.below(REACH));
  let longest = slot;
  for (let at = Math.max(1, slot - random.below(REACH)); at <= last; at++)
    if (links[at] > links[longest]) longest = at;
  return longest;
}
