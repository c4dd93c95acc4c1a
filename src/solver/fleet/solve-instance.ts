import { InputError } from '../../common/input-error.js';
import { instanceProblem, type InstanceProblem } from '../instance-problem.js';
import type { GraphInstance, Solution } from '../instance.js';
import type { SearchControl } from '../search-control.js';
import type { FleetTask, UnservedTask } from './fleet-problem.js';
import { solveFleet } from './solve-fleet.js';
import { solveWithoutDepot } from './without-depot.js';

/** Solves a graph instance that has a `fleet`. Throws an InputError unless every pass is served. */
export async function solveFleetInstance(
  instance: GraphInstance,
  control: SearchControl,
): Promise<Solution> {
  const {
    capacity,
    vehicles = capacity ? Infinity : 1,
    objective = 'total',
  } = instance.fleet ?? {};
  const problem = instanceProblem(instance);
  const { graph, start, taskLinks } = problem;
  const tasks = problem.tasks.map((task, index): FleetTask => ({
    ...task,
    demand: instance.links[taskLinks[index]].demand,
  }));
  const kind = { count: vehicles, capacity };
  const { routes, unserved, cost, lowerBound, method } =
    start === undefined
      ? await solveWithoutDepot({ graph, tasks, objective }, kind, control)
      : await solveFleet({ graph, tasks, objective, kinds: [{ ...kind, start }] }, control);
  if (unserved.length > 0) throw unservedError(problem, unserved[0]);
  return {
    cost,
    lowerBound,
    optimal: cost === lowerBound,
    method,
    routes: routes.map(({ walk }) => problem.toRoute(walk)),
  };
}

function unservedError(
  { taskLinks, start }: InstanceProblem,
  { task, reason }: UnservedTask,
): InputError {
  const link = `Link ${taskLinks[task]}`;
  const from = start === undefined ? '' : ' from the depot';
  const messages: Partial<Record<UnservedTask['reason'], string>> = {
    unreachable: `${link} is required, but no closed route${from} can drive it: check the one-way links and forbidden turns around it.`,
    demand: `${link} has a demand above the fleet's capacity: raise the capacity or lower the demand.`,
    capacity: `${link} did not fit, as no way was found to pack the demand into these vehicles: add a vehicle or raise the capacity.`,
  };
  return new InputError(
    'infeasible',
    messages[reason] ??
      `${link} could not be joined to the other required links with so few vehicles: add a vehicle, or check the one-way links and forbidden turns.`,
  );
}
