import { Random } from '../../common/random.js';
import { lightestBalancing } from './balance.js';
import type { CheckedInstance, Pair } from './instance.js';
import { graphOf, PairSet, pairsOf, problemOf } from './problem.js';
import {
  ISOLATED,
  pairImbalances,
  structureOf,
  type Passage,
  type Structure,
} from './structure.js';
import { ringThrough } from './unweighted-multigraph.js';

const SWAPS_PER_PAIR = 100;

type ArcEnd = [arc: Pair, end: 0 | 1];
/** Two arc ends that carry a path through a vertex. */
type Pass = [ArcEnd, ArcEnd];

/**
 * Theorem 2, Corollary 2 and Proposition 4: the fewest new arcs that make a simple graph Eulerian, or null.
 * They number as many as a smallest balancing set or as the bound of Observation 3, whichever is more.
 */
export function extendUnweightedSimple(given: CheckedInstance): Pair[] | null {
  const instance = { ...given, weights: null };
  const { directed, vertices, arcs } = instance;
  const structure = structureOf(graphOf(vertices, arcs), directed);
  const passages = pairImbalances(structure, directed);
  const added = pairDirectly(instance, passages.flat()) ?? balanceInComplement(instance, structure);
  if (!added || structure.componentCount <= 1) return added;

  const missed = rerouteToBalanced(passesOf(added, directed), structure, passages);
  if (added.length > 0) return joinPieces(instance, splitOpen(added, missed));
  if (!directed && missed.length === 2) return joinTwoComponents(instance, structure);
  return ringThrough(missed.map((vertex) => ({ entry: vertex, exit: vertex })));
}

/** Tries for one new arc per imbalanced pair, which is the least possible and needs no complement graph. */
function pairDirectly(instance: CheckedInstance, passages: Passage[]): Pair[] | null {
  const used = new PairSet(instance);
  const random = new Random(1);
  const added = ringThrough(passages);
  for (const [at, arc] of added.entries()) {
    for (let swaps = 0; used.has(...arc); swaps++) {
      if (swaps === SWAPS_PER_PAIR) return null;
      const otherAt = random.below(added.length);
      const other = added[otherAt];
      if (otherAt < at) {
        if (used.has(other[0], arc[1])) continue;
        used.delete(...other);
        used.add(other[0], arc[1]);
      }
      [arc[1], other[1]] = [other[1], arc[1]];
    }
    used.add(...arc);
  }
  return added;
}

/** Step 1: a smallest flow or T-join among the missing pairs. */
function balanceInComplement(instance: CheckedInstance, structure: Structure): Pair[] | null {
  const problem = problemOf(instance, usefulVertices(instance, structure));
  const added = lightestBalancing(problem);
  return added && pairsOf(problem.candidates, added);
}

/**
 * Any path of two or more new arcs can instead go by way of one vertex that has no imbalanced neighbour.
 * Given such a stranger for each path, the other balanced vertices are not needed.
 */
function usefulVertices({ arcs }: CheckedInstance, { imbalance }: Structure): number[] {
  const isNeighbour = new Uint8Array(imbalance.length);
  for (const [from, to] of arcs) {
    if (imbalance[from] !== 0 || imbalance[to] !== 0) isNeighbour[from] = isNeighbour[to] = 1;
  }
  let strangersWanted = imbalance.reduce((sum, excess) => sum + Math.abs(excess), 0) / 2;
  const all = [...imbalance.keys()];
  const useful = all.filter(
    (vertex) => imbalance[vertex] !== 0 || (!isNeighbour[vertex] && strangersWanted-- > 0),
  );
  return strangersWanted > 0 ? all : useful;
}

/**
 * Step 3, first half. Each balanced component keeps one of the paths a → b → c that pass through it. Every
 * other such path moves its middle to a component that has none. Returns a vertex of each one still missed.
 */
function rerouteToBalanced(
  passes: Pass[],
  { componentOf }: Structure,
  passages: Passage[][],
): number[] {
  const missed = new Map<number, number>();
  componentOf.forEach((component, vertex) => {
    if (component !== ISOLATED && passages[component].length === 0) missed.set(component, vertex);
  });
  const sparePasses = passes.filter(([[arc, end]]) => !missed.delete(componentOf[arc[end]]));
  const targets = [...missed.values()];
  for (const pass of sparePasses) {
    const target = targets.pop();
    if (target === undefined) break;
    for (const [arc, end] of pass) arc[end] = target;
  }
  return targets;
}

function passesOf(added: Pair[], directed: boolean): Pass[] {
  const passes: Pass[] = [];
  const unpaired = new Map<number, ArcEnd[]>();
  for (const arc of added) {
    for (const end of [0, 1] as const) {
      const waiting = unpaired.get(arc[end]) ?? [];
      unpaired.set(arc[end], waiting);
      const fits = waiting.length > 0 && (!directed || waiting[0][1] !== end);
      if (fits) passes.push([waiting.pop()!, [arc, end]]);
      else waiting.push([arc, end]);
    }
  }
  return passes;
}

/** Step 3, second half: the first arc makes a detour through each of `vertices`. */
function splitOpen(added: Pair[], vertices: number[]): Pair[] {
  const stops = [added[0][0], ...vertices, added[0][1]];
  return stops
    .slice(1)
    .map((stop, at): Pair => [stops[at], stop])
    .concat(added.slice(1));
}

/** Step 2: one new arc of each piece leads into the next piece instead. A balanced piece has no bridge to lose. */
function joinPieces({ directed, vertices, arcs }: CheckedInstance, added: Pair[]): Pair[] {
  const { componentOf } = structureOf(graphOf(vertices, arcs.concat(added)), directed);
  const chosen = new Set(new Map(added.map((arc) => [componentOf[arc[0]], arc])).values());
  const passages = Array.from(chosen, ([exit, entry]) => ({ entry, exit }));
  return added.filter((arc) => !chosen.has(arc)).concat(ringThrough(passages));
}

/** Two balanced components would need the same edge twice. A triangle does instead, or else a square. */
function joinTwoComponents(instance: CheckedInstance, { componentOf }: Structure): Pair[] | null {
  const cycle = (...stops: number[]): Pair[] =>
    ringThrough(stops.map((stop) => ({ entry: stop, exit: stop })));
  const [first, second, isolated] = [0, 1, ISOLATED].map((component) =>
    [...componentOf.keys()].filter((vertex) => componentOf[vertex] === component),
  );
  if (isolated.length > 0) return cycle(first[0], second[0], isolated[0]);
  const used = new PairSet(instance);
  for (const [members, others] of [
    [first, second],
    [second, first],
  ]) {
    for (const from of members) {
      const to = members.find((vertex) => vertex !== from && !used.has(from, vertex));
      if (to !== undefined) return cycle(from, to, others[0]);
    }
  }
  if (first.length === 1 || second.length === 1) return null;
  return cycle(first[0], second[0], first[1], second[1]);
}
