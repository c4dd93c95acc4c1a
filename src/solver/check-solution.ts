import type { GraphInstance, Link, Route, Solution } from './instance.js';

/** Throws unless the solution is valid. It reads the instance itself, and shares no code with the solvers. */
export function assertValidSolution(instance: GraphInstance, solution: Solution): void {
  const fault = faultOf(instance, solution);
  if (fault) throw new Error(`The solution failed its check: ${fault}.`);
}

function faultOf(
  instance: GraphInstance,
  { routes, cost, lowerBound }: Solution,
): string | undefined {
  const { links, fleet } = instance;
  const turnCostOf = turnCostsOf(instance);
  const served = new Int32Array(2 * links.length);
  const costs: number[] = [];
  for (const route of routes) {
    let [routeCost, load] = [0, 0];
    for (const [step, arc] of route.arcs.entries()) {
      const link = links[arc >> 1];
      const turn = step > 0 ? turnCostOf(route.arcs[step - 1], arc) : 0;
      const drive = arc & 1 ? link.reverseCost : link.cost;
      if (turn === null || drive == null) return `arc ${arc} is driven where that is forbidden`;
      routeCost += drive + turn;
      if (!route.served[step]) continue;
      served[arc]++;
      load += link.demand ?? 0;
    }
    if (!isClosed(instance, route)) return 'a route is broken, open or away from the depot';
    if (load > (fleet?.capacity ?? Infinity)) return 'a route is overloaded';
    costs.push(routeCost);
  }

  const misserved = links.findIndex(
    (link, at) => !isServed(link, served[2 * at], served[2 * at + 1]),
  );
  if (misserved >= 0) return `link ${misserved} gets the wrong passes`;
  if (routes.length > (fleet?.vehicles ?? (fleet?.capacity ? Infinity : 1)))
    return 'there are too many routes';
  const join = fleet?.objective === 'longest' ? Math.max : (a: number, b: number) => a + b;
  const actual = costs.reduce((all, each) => join(all, each), 0);
  if (actual !== cost) return `it costs ${actual}, not ${cost}`;
  return lowerBound > cost ? 'the lower bound is above the cost' : undefined;
}

/** Chains each arc's turns, the last one first. A `Map` of a large city's turns takes seconds to fill. */
function turnCostsOf({
  links,
  turns = [],
}: GraphInstance): (arc: number, next: number) => number | null {
  const lastOfArc = new Int32Array(2 * links.length).fill(-1);
  const before = new Int32Array(turns.length);
  turns.forEach(([arc], at) => {
    before[at] = lastOfArc[arc];
    lastOfArc[arc] = at;
  });
  return (arc, next) => {
    for (let at = lastOfArc[arc]; at >= 0; at = before[at])
      if (turns[at][1] === next) return turns[at][2];
    return 0;
  };
}

function isClosed({ links, depot }: GraphInstance, { arcs }: Route): boolean {
  const tailOf = (arc: number): number => (arc & 1 ? links[arc >> 1].to : links[arc >> 1].from);
  const startsAtDepot = depot == null || arcs.length === 0 || tailOf(arcs[0]) === depot;
  return (
    startsAtDepot && arcs.every((arc, at) => tailOf(arc ^ 1) === tailOf(arcs[at + 1] ?? arcs[0]))
  );
}

function isServed(link: Link, forwards: number, backwards: number): boolean {
  const { forward = 0, backward = 0, either = 0 } = link;
  return (
    forwards >= forward &&
    backwards >= backward &&
    forwards + backwards === forward + backward + either
  );
}
