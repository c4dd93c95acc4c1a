import { Random } from '../../dist/src/common/random.js';

const U_TURN_COST = 200;
const LEFT_TURN_COST = 30;

/**
 * A generated graph instance of about `segments` streets: a grid with uneven blocks, gaps, and every fourth
 * street one-way. Unbroken two-way avenues and a ring road keep all of it reachable.
 */
export function gridCity(segments, { requiredShare = 1, turns = false, seed = 1 } = {}) {
  const random = new Random(seed);
  const side = Math.max(3, Math.round(Math.sqrt(segments / 1.85)));
  const links = [];
  const addLink = (from, to, line, mayBeMissing) => {
    const isRing = line === 0 || line === side - 1;
    if (mayBeMissing && !isRing && line % 2 === 1 && random.next() < 0.3) return;
    const cost = 40 + random.below(160);
    const link = !isRing && line % 8 === 6 ? { from: to, to: from, cost } : { from, to, cost };
    if (isRing || line % 4 !== 2) link.reverseCost = cost;
    if (random.next() < requiredShare) link.either = 1;
    links.push(link);
  };
  for (let line = 0; line < side; line++) {
    for (let at = 0; at + 1 < side; at++) {
      addLink(line * side + at, line * side + at + 1, line, true);
      addLink(at * side + line, (at + 1) * side + line, line, false);
    }
  }
  return { depot: 0, links, turns: turns ? turnsOf(links, side) : [] };
}

function turnsOf(links, side) {
  const arcs = links.flatMap(({ from, to, reverseCost }, link) => [
    { arc: 2 * link, from, to },
    ...(reverseCost === undefined ? [] : [{ arc: 2 * link + 1, from: to, to: from }]),
  ]);
  const leaving = Array.from({ length: side * side }, () => []);
  for (const arc of arcs) leaving[arc.from].push(arc);
  const headings = [1, side, -1, -side];
  const headingOf = ({ from, to }) => headings.indexOf(to - from);
  const costs = [0, LEFT_TURN_COST, U_TURN_COST, 0];
  return arcs.flatMap((arc) =>
    leaving[arc.to]
      .map((next) => [arc.arc, next.arc, costs[(headingOf(next) - headingOf(arc) + 4) % 4]])
      .filter(([, , cost]) => cost > 0),
  );
}
