import assert from 'node:assert/strict';

/** Throws unless `solution` is legal for `instance` and states its true cost. It uses none of the solver's code. */
export function checkSolution({ links, depot, turns = [], fleet = {} }, solution) {
  const turnCosts = new Map(
    turns.map(([arc, next, cost]) => [arc * 2 * links.length + next, cost ?? NaN]),
  );
  const served = links.map(() => [0, 0]);
  const routeCosts = solution.routes.map((route) => {
    const total = { cost: 0, load: 0 };
    let [start, at] = [depot, depot];
    route.arcs.forEach((arc, step) => {
      const [link, backward] = [links[Math.floor(arc / 2)], arc % 2];
      const [from, to, cost] = backward
        ? [link.to, link.from, link.reverseCost]
        : [link.from, link.to, link.cost];
      start ??= from;
      assert.equal(from, at ?? from, 'a route jumps');
      at = to;
      total.cost +=
        (cost ?? NaN) + (turnCosts.get(route.arcs[step - 1] * 2 * links.length + arc) ?? 0);
      if (!route.served[step]) return;
      served[Math.floor(arc / 2)][backward]++;
      total.load += link.demand ?? 0;
    });
    assert.equal(at, start, 'a route is not closed');
    assert(!Number.isNaN(total.cost), 'a route drives the wrong way or makes a forbidden turn');
    assert(total.load <= (fleet.capacity ?? Infinity), 'a route is over capacity');
    return total.cost;
  });
  links.forEach(({ forward = 0, backward = 0, either = 0 }, link) => {
    const [spareForward, spareBackward] = [served[link][0] - forward, served[link][1] - backward];
    assert(
      spareForward >= 0 && spareBackward >= 0 && spareForward + spareBackward === either,
      `link ${link} is served wrongly`,
    );
  });
  assert(
    routeCosts.length <= (fleet.vehicles ?? (fleet.capacity ? Infinity : 1)),
    'too many routes',
  );
  const combine = fleet.objective === 'longest' ? Math.max : (sum, cost) => sum + cost;
  assert.equal(
    solution.cost,
    routeCosts.reduce((sum, cost) => combine(sum, cost), 0),
  );
  assert(solution.lowerBound <= solution.cost, 'the bound is above the cost');
}
