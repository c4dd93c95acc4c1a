import { balance, capacityOf, connects, withoutStrays } from './balance.js';
import { outOfTime, weightOf, withArcs, type ExtensionProblem, type Limits } from './problem.js';
import { fewestArcs, ISOLATED, structureOf, type Structure } from './structure.js';

/**
 * An exact search for all that the paper leaves open: weighted simple graphs in several pieces, and a
 * budget on any kind of graph. Returns indices of candidates, or null. It takes exponential time at worst.
 */
export function extendByBranching(
  problem: ExtensionProblem,
  { maxWeight, deadlineMs }: Limits,
): number[] | null {
  const lightestWith = (maxArcs: number): number[] | null =>
    new Search(problem, maxArcs, maxWeight ?? Infinity).run(deadlineMs);
  let best = lightestWith(Infinity);
  if (!best || maxWeight === undefined) return best;
  let fewest = fewestArcs(structureOf(problem.graph, problem.directed), problem.directed);
  while (fewest < best.length) {
    const maxArcs: number = (fewest + best.length - 1) >> 1;
    const found = lightestWith(maxArcs);
    if (found) best = found;
    else fewest = maxArcs + 1;
  }
  return best;
}

/** Sets up one subproblem after another, and leaves things as it found them. */
type Branches = Generator<void, void>;

/** Finds the lightest extension with at most `maxArcs` arcs. Its relaxation leaves out connectivity. */
class Search {
  private best: number[] | null = null;
  /** The candidates that every solution of the present subproblem holds. */
  private readonly forced: number[] = [];
  /** Candidate → how many more times it may be added. */
  private readonly room: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly problem: ExtensionProblem,
    private readonly maxArcs: number,
    /** No solution that weighs more is of interest. */
    private ceiling: number,
  ) {
    this.weights = Float64Array.from(problem.candidates.cost);
    this.room = new Float64Array(this.weights.length).fill(capacityOf(problem));
  }

  run(deadlineMs: number): number[] | null {
    const open = [this.explore()];
    while (open.length > 0) {
      if (performance.now() > deadlineMs) throw outOfTime('branch and bound');
      if (open[open.length - 1].next().done) open.pop();
      else open.push(this.explore());
    }
    return this.best;
  }

  private *explore(): Branches {
    const { problem, forced, maxArcs } = this;
    const structure = structureOf(withArcs(problem, forced), problem.directed);
    if (forced.length + fewestArcs(structure, problem.directed) > maxArcs) return;
    if (this.isHopeless(weightOf(problem, forced) + this.weightToConnect(structure))) return;

    const lightest = this.relax(structure, this.weights);
    if (!lightest || this.isHopeless(weightOf(problem, lightest))) return;
    if (lightest.length <= maxArcs) {
      if (!this.tryAsBest(lightest)) yield* this.branchOnWayOut(lightest);
      return;
    }
    const shortest = this.relax(structure, new Float64Array(this.weights.length).fill(1))!;
    if (shortest.length > maxArcs) return;
    const { long, short, bound } = this.priceArcs(structure, lightest, shortest);
    const isConnected = this.tryAsBest(short);
    if (this.isHopeless(bound)) return;
    yield* isConnected ? this.branchOnDifference(long, short) : this.branchOnWayOut(short);
  }

  private isHopeless(weight: number): boolean {
    return weight === Infinity || weight > this.ceiling;
  }

  /** The forced arcs, and the cheapest way to balance them. */
  private relax({ imbalance }: Structure, cost: Float64Array): number[] | null {
    const added = balance(this.problem, imbalance, cost, this.room);
    return added && this.forced.concat(added);
  }

  /** Returns whether the balancing arcs are an extension. */
  private tryAsBest(balancing: number[]): boolean {
    const added = withoutStrays(this.problem, balancing);
    if (!connects(this.problem, added)) return false;
    const weight = weightOf(this.problem, added);
    if (weight <= this.ceiling) {
      this.best = added;
      this.ceiling = weight - 1;
    }
    return true;
  }

  /**
   * The Lagrangian bound for the limit on arcs. It seeks the price per arc at which a solution with too many
   * arcs and one within the limit are both cheapest. No solution lies below the line between the two.
   */
  private priceArcs(
    structure: Structure,
    long: number[],
    short: number[],
  ): { long: number[]; short: number[]; bound: number } {
    const { problem, maxArcs, weights } = this;
    for (;;) {
      const scale = long.length - short.length;
      const price = weightOf(problem, short) - weightOf(problem, long);
      const valueOf = (added: number[]): number =>
        scale * weightOf(problem, added) + price * added.length;
      const cost = weights.map((weight) => scale * weight + price);
      // Sums this large are rounded, and would prove nothing.
      if (4 * sumOf(cost) > Number.MAX_SAFE_INTEGER) return { long, short, bound: 0 };
      const next = this.relax(structure, cost)!;
      if (valueOf(next) === valueOf(short)) {
        return { long, short, bound: (valueOf(short) - price * maxArcs) / scale };
      }
      if (next.length > maxArcs) long = next;
      else short = next;
    }
  }

  /** Each of several components needs a new arc out and one in. An edge counts half for each of its ends. */
  private weightToConnect({ componentOf, componentCount }: Structure): number {
    if (componentCount <= 1) return 0;
    const { tail, head } = this.problem.candidates;
    const leastOut = new Float64Array(componentCount).fill(Infinity);
    const leastIn = this.problem.directed ? leastOut.slice() : leastOut;
    this.weights.forEach((weight, arc) => {
      const from = componentOf[tail[arc]];
      const to = componentOf[head[arc]];
      if (from === to || this.room[arc] === 0) return;
      if (from !== ISOLATED) leastOut[from] = Math.min(leastOut[from], weight);
      if (to !== ISOLATED) leastIn[to] = Math.min(leastIn[to], weight);
    });
    return Math.max(sumOf(leastOut), sumOf(leastIn));
  }

  /** Some new arc must leave each piece. Each branch takes one, and bars the lighter ones. */
  private *branchOnWayOut(balancing: number[]): Branches {
    const { problem, room, weights } = this;
    const { tail, head } = problem.candidates;
    const pieces = structureOf(withArcs(problem, balancing), problem.directed);
    const { componentOf } = pieces;
    const waysOut = new Map<number, number[]>();
    for (const vertex of Array.from(problem.graph.tail)) waysOut.set(componentOf[vertex], []);
    room.forEach((left, arc) => {
      const from = componentOf[tail[arc]];
      const to = componentOf[head[arc]];
      if (left === 0 || from === to) return;
      waysOut.get(from)?.push(arc);
      if (!problem.directed) waysOut.get(to)?.push(arc);
    });
    const arcs = [...waysOut.values()].reduce((a, b) => (b.length < a.length ? b : a));
    arcs.sort((a, b) => weights[a] - weights[b]);

    const roomBefore = arcs.map((arc) => room[arc]);
    const forcedWeight = weightOf(problem, this.forced);
    for (const arc of arcs) {
      if (this.isHopeless(forcedWeight + weights[arc])) break;
      yield* this.force(arc, 1);
      room[arc] = 0;
    }
    arcs.forEach((arc, at) => (room[arc] = roomBefore[at]));
  }

  /** Parts the two solutions by an arc that the long one holds more often. */
  private *branchOnDifference(long: number[], short: number[]): Branches {
    const timesIn = (arcs: number[], arc: number): number => arcs.filter((a) => a === arc).length;
    const arc = long.find((a) => timesIn(long, a) > timesIn(short, a))!;
    const times = timesIn(long, arc) - timesIn(this.forced, arc);
    const roomBefore = this.room[arc];
    this.room[arc] = times - 1;
    yield;
    this.room[arc] = roomBefore;
    yield* this.force(arc, times);
  }

  private *force(arc: number, times: number): Branches {
    for (let left = times; left > 0; left--) this.forced.push(arc);
    this.room[arc] -= times;
    yield;
    this.room[arc] += times;
    this.forced.length -= times;
  }
}

function sumOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}
