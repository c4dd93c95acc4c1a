import { sum } from '../../solver/fleet/sum.js';
import { junctionsOf, reverseOf } from '../geometry/junctions.js';
import { perNetwork } from '../geometry/per-network.js';

// How often a truck takes an exit, against 1 for a turn to the left or right.
const STRAIGHT_ON = 3;
const U_TURN = 0.2;
const WRONG_WAY = 0.02;
const STRAIGHT_DEG = 35;

export interface Turn {
  arc: number;
  chance: number;
}

/** For each arc, the arcs that may follow it. Their chances add up to 1. */
export const turnChancesOf = perNetwork((network): Turn[][] => {
  const junctions = junctionsOf(network);
  return Array.from(junctions.tail, (_, from) => {
    const exits = [...junctions.exits(junctions.head(from))];
    const weights = exits.map((arc) => {
      const legality = junctions.isLegal(arc) ? 1 : WRONG_WAY;
      if (arc === reverseOf(from)) return legality * U_TURN;
      return legality * (Math.abs(junctions.turnDeg(from, arc)) < STRAIGHT_DEG ? STRAIGHT_ON : 1);
    });
    const total = sum(weights);
    return exits.map((arc, at) => ({ arc, chance: weights[at] / total }));
  });
});
