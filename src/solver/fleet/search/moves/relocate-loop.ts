import {
  costOfBothSlots,
  headOf,
  nearbyPass,
  piece,
  slotBeside,
  tailOf,
  type Move,
} from './move.js';

/** Takes out the loop between two slots of one route, opens it anywhere, and puts it in beside that place. */
export const relocateLoop: Move = (site, draft, random) => {
  const { route, slot, other, otherSlot, slack } = site;
  const [from, to] = [Math.min(slot, otherSlot), Math.max(slot, otherSlot)];
  if (route !== other || from === to) return undefined;
  const budget = costOfBothSlots(site) + slack;
  if (route.vehicle.link(route.visits[from - 1], route.visits[to], budget) > budget)
    return undefined;

  const opening = from + random.below(to - from);
  const neighbour = nearbyPass(draft.model.visits.pass[route.visits[opening]], draft, random);
  if (neighbour < 0) return undefined;
  const host = draft.routes[draft.assignment.routeOf[neighbour]];
  const at = slotBeside(neighbour, draft, random);
  const cutCost =
    costOfBothSlots(site) + host.links[at] + (opening > from ? route.links[opening] : 0);
  const [head, tail] = [headOf(route, from), tailOf(route, to)];
  const loop = [piece(route, opening, to - 1), piece(route, from, opening - 1)];
  if (host !== route) {
    const hosting = [headOf(host, at), ...loop, tailOf(host, at)];
    return {
      rewrites: [
        [route, [head, tail]],
        [host, hosting],
      ],
      cutCost,
    };
  }
  if (at >= from && at <= to) return undefined;
  const pieces =
    at < from
      ? [headOf(route, at), ...loop, piece(route, at, from - 1), tail]
      : [head, piece(route, to, at - 1), ...loop, tailOf(route, at)];
  return { rewrites: [[route, pieces]], cutCost };
};
