import { assertValidSolution } from '../../src/solver/check-solution.js';
import { instanceProblem } from '../../src/solver/instance-problem.js';
import { Incumbent } from '../../src/solver/postman/incumbent.js';

const instance = {
  depot: 0,
  links: [
    { from: 0, to: 1, cost: 5, reverseCost: 7, either: 1, demand: 3 },
    { from: 1, to: 0, cost: 9 },
  ],
  turns: [[0, 1, 2]],
} as any;
const solution = (arcs: number[], cost: number, more = {}) => ({
  cost,
  lowerBound: 0,
  optimal: false,
  method: '',
  routes: [{ arcs, served: arcs.map((_, step) => step === 0) }],
  ...more,
});

it('passes a valid solution', () => {
  expect(() => assertValidSolution(instance, solution([0, 1], 14))).not.toThrow();
});

it.each([
  [{}, solution([0, 1], 12), /costs 14/],
  [{}, solution([0], 5), /open/],
  [{}, solution([1, 0], 12), /depot/],
  [{}, solution([0, 2, 3, 1], 30), /forbidden/],
  [{ turns: [[0, 1, null]] }, solution([0, 1], 12), /forbidden/],
  [{}, solution([], 0), /wrong passes/],
  [{ fleet: { capacity: 2 } }, solution([0, 1], 14), /overloaded/],
  [{}, solution([0, 1], 14, { lowerBound: 15 }), /bound/],
])('finds the fault with %j in %j', (change, faulty, message) => {
  expect(() => assertValidSolution({ ...instance, ...change }, faulty)).toThrow(message);
});

it('takes no bound above a known walk for a proof, whichever comes first', () => {
  const { graph } = instanceProblem(instance);
  const walk = { arcs: [0, 1], tasks: [0, -1] };
  const [early, late] = [new Incumbent(graph), new Incumbent(graph)];
  early.offerBound(15);
  expect(() => early.offerWalk(walk)).toThrow(/bound 15 is above/);
  late.offerWalk(walk);
  expect(() => late.offerBound(14.5)).toThrow(/bound 15 is above/);
});
