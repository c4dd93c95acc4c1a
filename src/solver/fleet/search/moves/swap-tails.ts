import { costOfBothSlots, headOf, tailOf, type Move, type Proposal } from './move.js';

/** 2-opt*: two routes trade what follows their slots or, where streets allow, a head for a tail. */
export const swapTails: Move = (site, { model }, random) => {
  const { route, slot, other, otherSlot } = site;
  if (route === other) return undefined;
  const rewrites: Proposal['rewrites'] =
    random.next() < 0.5 && model.isReversible
      ? [
          [route, [headOf(route, slot), headOf(other, otherSlot, true)]],
          [other, [tailOf(route, slot, true), tailOf(other, otherSlot)]],
        ]
      : [
          [route, [headOf(route, slot), tailOf(other, otherSlot)]],
          [other, [headOf(other, otherSlot), tailOf(route, slot)]],
        ];
  return { rewrites, cutCost: costOfBothSlots(site) };
};
