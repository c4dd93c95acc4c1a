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

/** A graph as far as Euler cares: each vertex's excess of arcs in, and its components as bit sets. */
function withArc({ excess, pieces }, [from, to], directed) {
  const changed = excess.slice();
  changed[from] = directed ? changed[from] - 1 : changed[from] ^ 1;
  changed[to] = directed ? changed[to] + 1 : changed[to] ^ 1;
  const ends = (1 << from) | (1 << to);
  const joined = pieces.reduce((bits, piece) => (piece & ends ? bits | piece : bits), ends);
  return { excess: changed, pieces: [...pieces.filter((piece) => !(piece & ends)), joined] };
}

/**
 * Number of arcs → the least weight of an extension with that many, where that beats all with fewer. It tries
 * every set or multiset of pairs, and knows nothing of paths, flows or matchings.
 */
export function weightByArcCount(instance) {
  const { directed, multigraph, vertices, arcs } = instance;
  const given = arcs.reduce((graph, arc) => withArc(graph, arc, directed), {
    excess: Array(vertices).fill(0),
    pieces: [],
  });
  const pairs = [];
  for (let low = 0; low < vertices; low++) {
    for (let high = low + 1; high < vertices; high++) {
      pairs.push([low, high]);
      if (directed) pairs.push([high, low]);
    }
  }
  const addable = pairs
    .map((pair) => ({ pair, low: pair[0] < pair[1] ? pair[0] : pair[1] }))
    .map((option) => ({ ...option, weight: weightOf(instance, ...option.pair) }))
    .filter(({ weight }) => weight !== null)
    .filter(({ pair }) => multigraph || !arcs.some((arc) => samePair(directed, arc, pair)));
  const least = [];
  const visit = ({ excess, pieces }, count, weight) => {
    if (pieces.length > 1 || excess.some((value) => value !== 0)) return;
    if (!(least[count] <= weight)) least[count] = weight;
  };
  (multigraph ? tryMultisets : trySets)(given, addable, directed, visit);
  return least;
}

/** The pairs come in order of their lower vertex, so the vertices below that must be balanced already. */
function trySets(given, addable, directed, visit) {
  const tryFrom = (next, graph, count, weight) => {
    visit(graph, count, weight);
    const unbalanced = graph.excess.findIndex((value) => value !== 0);
    for (let at = next; at < addable.length; at++) {
      const option = addable[at];
      if (unbalanced >= 0 && unbalanced < option.low) return;
      tryFrom(at + 1, withArc(graph, option.pair, directed), count + 1, weight + option.weight);
    }
  };
  tryFrom(0, given, 0, 0);
}

/** Adds one arc at a time. The order does not matter, so a vertex that lacks an arc out gets it first. */
function tryMultisets(given, addable, directed, visit) {
  const lightest = new Map();
  let layer = [{ graph: given, weight: 0 }];
  for (let count = 0; layer.length > 0; count++) {
    const next = new Map();
    for (const { graph, weight } of layer) {
      visit(graph, count, weight);
      const lacking = graph.excess.findIndex((value) => value > 0);
      for (const option of addable) {
        const [from, to] = option.pair;
        if (lacking >= 0 && from !== lacking && (directed || to !== lacking)) continue;
        const state = {
          graph: withArc(graph, option.pair, directed),
          weight: weight + option.weight,
        };
        const key = `${state.graph.excess}|${state.graph.pieces.sort()}`;
        if (lightest.get(key) <= state.weight) continue;
        lightest.set(key, state.weight);
        next.set(key, state);
      }
    }
    layer = [...next.values()];
  }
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
