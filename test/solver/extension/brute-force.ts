import { Random } from '../../../src/common/random.js';

const weightOf = ({ weights }, from, to) => (weights ? weights[from][to] : 1);
const samePair = (directed, [a, b], [c, d]) =>
  (a === c && b === d) || (!directed && a === d && b === c);

export function isEulerian({ directed, vertices }, arcs) {
  const excess = new Array(vertices).fill(0);
  let label = [...excess.keys()];
  for (const [from, to] of arcs) {
    excess[from]--;
    excess[to]++;
    const [kept, dropped] = [label[from], label[to]];
    label = label.map((value) => (value === dropped ? kept : value));
  }
  return (
    excess.every((value) => (directed ? value : value % 2) === 0) &&
    arcs.every(([from]) => label[from] === label[arcs[0][0]])
  );
}

/** What is wrong with a result, leaving aside whether it is the best. */
export function faultOf(instance, { feasible, extension, weight }) {
  if (!feasible) return extension.length === 0 && weight === null ? null : 'leftovers';
  const weights = extension.map(([from, to]) => weightOf(instance, from, to));
  const all = [...instance.arcs, ...extension];
  const isRepeat = (arc, at) => all.slice(0, at).some((a) => samePair(instance.directed, a, arc));
  if (weights.includes(null)) return 'adds a pair that has no weight';
  if (weights.reduce((sum, value) => sum + value, 0) !== weight) return 'misreports its weight';
  if (!instance.multigraph && all.some(isRepeat)) return 'is no longer simple';
  return isEulerian(instance, all) ? null : 'is not Eulerian';
}

/**
 * Number of arcs → the least weight of an extension with that many. It tries every multiset of pairs, and
 * knows nothing of paths, flows or components: multisets are merged only when they leave the same degrees
 * and join the same vertices.
 */
export function weightByArcCount(instance, maxArcs) {
  const { directed, multigraph, vertices, arcs } = instance;
  const add = ({ excess, label, count, weight }, from, to, arcWeight) => {
    const ends = [from, to].map((vertex) => (label[vertex] < 0 ? vertex : label[vertex]));
    const joins = (value, vertex) => vertex === from || vertex === to || ends.includes(value);
    const change = (value, vertex) => value + Number(vertex === to) - Number(vertex === from);
    return {
      excess: excess.map((value, at) => (directed ? change(value, at) : change(value, at) & 1)),
      label: label.map((value, vertex) => (joins(value, vertex) ? Math.min(...ends) : value)),
      count: count + 1,
      weight: weight + arcWeight,
    };
  };
  const empty = { excess: Array(vertices).fill(0), label: Array(vertices).fill(-1) };
  const given = arcs.reduce((state, [from, to]) => add(state, from, to, 0), empty);
  let states = [{ ...given, count: 0, weight: 0 }];

  for (let low = 0; low < vertices; low++) {
    for (let high = low + 1; high < vertices; high++) {
      for (const [from, to] of directed
        ? [
            [low, high],
            [high, low],
          ]
        : [[low, high]]) {
        const weight = weightOf(instance, from, to);
        const isTaken = !multigraph && arcs.some((arc) => samePair(directed, arc, [from, to]));
        if (weight === null || isTaken) continue;
        const best = new Map();
        for (let state of states) {
          for (let times = 0; times <= (multigraph ? maxArcs : 1); times++) {
            const lacking = state.excess.reduce((sum, value) => sum + Math.abs(value), 0) / 2;
            if (state.count + lacking > maxArcs) break;
            const key = `${state.excess}|${state.label}|${state.count}`;
            if (!(best.get(key)?.weight <= state.weight)) best.set(key, state);
            state = add(state, from, to, weight);
          }
        }
        states = [...best.values()];
      }
    }
    states = states.filter(({ excess }) => excess[low] === 0);
  }
  const least = [];
  for (const { label, count, weight } of states) {
    if (new Set(label.filter((value) => value >= 0)).size > 1) continue;
    least[count] = Math.min(least[count] ?? Infinity, weight);
  }
  return least;
}

/** Arcs stay within random groups of vertices, which makes many components, balanced ones among them. */
export function randomInstance(seed, { directed, multigraph, weighted, maxVertices }) {
  const random = new Random(seed);
  const vertices = Math.max(random.below(maxVertices + 1), maxVertices - random.below(3));
  const order = random.shuffle([...Array(vertices).keys()]);
  const arcs = [];
  const addArc = (arc) => {
    if (multigraph || !arcs.some((other) => samePair(directed, other, arc))) arcs.push(arc);
  };
  while (order.length > 0) {
    const group = order.splice(0, 1 + random.below(random.pick([2, 3, vertices])));
    if (random.next() < 0.2) continue;
    if (random.next() < 0.6) group.forEach((from, at) => addArc([from, group.at(at - 1)]));
    const most = multigraph ? 3 : random.pick([3, 2 * group.length ** 2]);
    for (let left = random.below(most + 1); left > 0; left--)
      addArc([random.pick(group), random.pick(group)]);
  }
  const instance = { directed, multigraph, vertices, arcs };
  return weighted ? { ...instance, weights: randomWeights(random, vertices, directed) } : instance;
}

export function randomWeights(random, vertices, directed) {
  const missing = random.pick([0, 0.2, 0.5]);
  const draw = random.pick([
    () => random.below(2),
    () => random.below(10),
    () => random.below(10) ** 3,
  ]);
  const weights = Array.from({ length: vertices }, () =>
    Array.from({ length: vertices }, () => (random.next() < missing ? null : draw())),
  );
  return directed
    ? weights
    : weights.map((row, a) => row.map((w, b) => (a < b ? w : weights[b][a])));
}
