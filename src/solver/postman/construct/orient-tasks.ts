import { minCostFlow } from '../../flow/min-cost-flow.js';
import { eulerOrientation } from '../../graph/euler-orientation.js';
import { minimumTJoin } from '../../matching/t-join.js';
import type { MoveGraph } from '../model/move-graph.js';

/** A task that can be served both ways, by these options. */
interface TwoWayTask {
  along: number;
  against: number;
  passes: number;
}

/**
 * Chooses a direction for every task, turn costs aside. A flow that may split a pass half and half decides
 * what the one-way streets call for. A minimum T-join makes the split passes into cycles, which are then driven
 * round. That is optimal where every street is two-way at one cost. Returns the passes served by each option.
 */
export function orientTasks(moves: MoveGraph, isCore: Uint8Array): Int32Array {
  const served = new Int32Array(moves.optionMove.length);
  const twoWayTasks: TwoWayTask[] = [];

  for (let task = 0; task < moves.taskCount; task++) {
    const passes = moves.passes[task];
    const { along, against } = bestOptions(moves, isCore, task);
    served[along] = passes;

    if (against >= 0) twoWayTasks.push({ along, against, passes });
  }
  const halvesReversed =
    twoWayTasks.length > 0 ? reverseByFlow(moves, served, twoWayTasks) : undefined;
  if (!halvesReversed) return served;

  const reverse = ({ along, against }: TwoWayTask, passes: number): void => {
    served[along] -= passes;
    served[against] += passes;
  };
  twoWayTasks.forEach((task, at) => reverse(task, halvesReversed[at] >> 1));
  const split = twoWayTasks.filter((_, at) => halvesReversed[at] & 1);
  const streets = twoWayStreets(moves, twoWayTasks);
  const tail = split.map(({ along }) => moves.fromJunction(moves.optionMove[along]));
  const head = split.map(({ along }) => moves.toJunction(moves.optionMove[along]));
  const odd = new Uint8Array(moves.junctionCount);
  for (const junction of tail.concat(head)) odd[junction] ^= 1;
  const join = minimumTJoin(streets, odd)!; // The split tasks themselves are one.
  for (const street of join.edges) {
    tail.push(streets.tail[street]);
    head.push(streets.head[street]);
  }
  const isReversed = eulerOrientation({ nodeCount: moves.junctionCount, tail, head });
  split.forEach((task, at) => reverse(task, isReversed[at]));
  return served;
}

/** The cheapest option, and the cheapest the other way or -1. Options outside the core are a last resort. */
function bestOptions(
  moves: MoveGraph,
  isCore: Uint8Array,
  task: number,
): { along: number; against: number } {
  const { optionMove, cost } = moves;
  const options: number[] = [];
  for (let option = moves.firstOption[task]; option < moves.firstOption[task + 1]; option++)
    options.push(option);
  if (options.length > 1)
    options.sort((first, second) => cost[optionMove[first]] - cost[optionMove[second]]);
  const inCore = options.filter((option) => isCore[optionMove[option]]);
  const along = inCore[0] ?? options[0];
  const from = moves.fromJunction(optionMove[along]);
  const against =
    task === moves.returnTask
      ? undefined
      : inCore.find((option) => moves.fromJunction(optionMove[option]) !== from);
  return { along, against: against ?? -1 };
}

/** Per task, how many half passes to reverse. Costs are doubled to keep them whole. */
function reverseByFlow(
  moves: MoveGraph,
  served: Int32Array,
  tasks: TwoWayTask[],
): Float64Array | undefined {
  const [tail, head, cost, capacity]: number[][] = [[], [], [], []];
  const addArc = (move: number, arcCost: number, arcCapacity: number): void => {
    tail.push(moves.fromJunction(move));
    head.push(moves.toJunction(move));
    cost.push(arcCost);
    capacity.push(arcCapacity);
  };
  for (const { along, against, passes } of tasks) {
    addArc(
      moves.optionMove[against],
      moves.cost[moves.optionMove[against]] - moves.cost[moves.optionMove[along]],
      2 * passes,
    );
  }
  for (let move = 0; move < moves.moveCount; move++) {
    if (moves.canDeadhead[move] && moves.fromJunction(move) !== moves.toJunction(move))
      addArc(move, 2 * moves.cost[move], Infinity);
  }
  const supply = new Int32Array(moves.junctionCount);
  moves.optionMove.forEach((move, option) => {
    supply[moves.toJunction(move)] += served[option];
    supply[moves.fromJunction(move)] -= served[option];
  });
  return minCostFlow({ nodeCount: moves.junctionCount, tail, head, cost, capacity, supply })?.flow;
}

/** The junction pairs that can be driven both ways, at the sum of both costs. */
function twoWayStreets(
  moves: MoveGraph,
  tasks: TwoWayTask[],
): { nodeCount: number; tail: number[]; head: number[]; cost: number[] } {
  const nodeCount = moves.junctionCount;
  const cheapest = new Map<number, number>();
  const offer = (move: number): void => {
    const pair = moves.fromJunction(move) * nodeCount + moves.toJunction(move);
    cheapest.set(pair, Math.min(moves.cost[move], cheapest.get(pair) ?? Infinity));
  };
  for (let move = 0; move < moves.moveCount; move++) if (moves.canDeadhead[move]) offer(move);
  for (const { along, against } of tasks)
    [along, against].forEach((option) => offer(moves.optionMove[option]));

  const [tail, head, cost]: number[][] = [[], [], []];
  for (const [pair, costThere] of cheapest) {
    const [from, to] = [Math.floor(pair / nodeCount), pair % nodeCount];
    const costBack = cheapest.get(to * nodeCount + from);
    if (from >= to || costBack === undefined) continue;
    tail.push(from);
    head.push(to);
    cost.push(costThere + costBack);
  }
  return { nodeCount, tail, head, cost };
}
