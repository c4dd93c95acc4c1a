import { arcOf, junctionsOf, reverseOf } from '../../planning/geometry/junctions.js';
import { arcPathsOf } from '../../planning/match/arc-paths.js';
import type { Step } from '../../planning/plan.js';
import { distanceM } from '../../streets/geometry/geodesy.js';
import type { StreetNetwork } from '../../streets/network.js';
import type { SimulatedStep } from '../../streets/traces/simulate-trace.js';

// What goes wrong for the trucks of the simulated storm. Each function gives the tour as it is driven.

const SLOWER = 1.6;
const PARKED_S = 2 * 3600;
/** So much dearer that any way round is taken. */
const AVOIDED = 1000;

const arcOfStep = ({ segmentId, reversed }: Step): number => arcOf(segmentId, reversed);

export const asPlanned = (steps: Step[]): SimulatedStep[] =>
  steps.map((step) => ({ ...step, working: step.action === 'service', fixedS: step.durationS }));

const deadhead = (network: StreetNetwork, arcs: number[]): SimulatedStep[] =>
  arcs.map((arc) => ({ coordinates: junctionsOf(network).line(arc), working: false }));

export const fallingBehind = (steps: Step[]): SimulatedStep[] =>
  asPlanned(steps.map((step) => ({ ...step, durationS: SLOWER * step.durationS })));

/** After `count` steps it drives to the far side of town, and parks. */
export function leavingTour(network: StreetNetwork, steps: Step[], count: number): SimulatedStep[] {
  const junctions = junctionsOf(network);
  const from = arcOfStep(steps[count - 1]);
  const awayM = (arc: number): number => distanceM(junctions.line(from)[0], junctions.line(arc)[0]);
  const [to] = network.segments
    .map(({ id }) => arcOf(id, false))
    .filter((arc) => !junctions.isOneWay(arc) && junctions.exits(junctions.tail[arc]).length > 3)
    .sort((a, b) => awayM(b) - awayM(a));
  const [place] = junctions.line(to);
  return [
    ...asPlanned(steps.slice(0, count)),
    ...deadhead(network, arcPathsOf(network).between(from, to)),
    { coordinates: [place, place], working: false, fixedS: PARKED_S },
  ];
}

/** It drives round the first street after `count` steps that has a way round. That is step `skipped`. */
export function skippingStreet(
  network: StreetNetwork,
  steps: Step[],
  count: number,
): { driven: SimulatedStep[]; skipped: number } {
  for (let at = count; at + 1 < steps.length; at++) {
    const [before, arc, after] = steps.slice(at - 1, at + 2).map(arcOfStep);
    const street = [arc, reverseOf(arc)];
    const detour = arcPathsOf(network).between(before, after, street, AVOIDED);
    const isAvoided = ![before, ...detour, after].some((other) => street.includes(other));
    if (steps[at].action !== 'service' || !isAvoided) continue;
    const driven = asPlanned(steps).toSpliced(at, 1, ...deadhead(network, detour));
    return { driven, skipped: at };
  }
  throw new Error('No street of the tour has a way round it.');
}
