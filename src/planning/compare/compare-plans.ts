import type { Segment, StreetNetwork } from '../../streets/network.js';
import { segmentIdOf } from '../geometry/junctions.js';
import { fromUnits, lengthUnits } from '../job/measures.js';
import type { Changes, Plan, Summary } from '../plan.js';
import { earlierWorkOf } from '../solve/warm-start.js';
import { exactSum } from '../tours/sums.js';
import { streetFeature, type StreetFeature } from './street-feature.js';

/** Passes on one segment that two plans do not give to the same truck. */
interface Difference {
  segment: Segment;
  /** The truck in each plan; null in one that does not make these passes. */
  from: string | null;
  to: string | null;
  passes: number;
}

export interface NamedPlan {
  name: string;
  plan: Plan;
}

export interface Comparison {
  summary: { before: Figures; after: Figures; changes: Changes };
  features: StreetFeature[];
}

type Figures = { name: string } & Omit<Summary, 'unserved' | 'localAccess' | 'warnings'>;

/** Two plans side by side, and the streets that differ. `network` is that of `after`. */
export function comparePlans(
  network: StreetNetwork,
  before: NamedPlan,
  after: NamedPlan,
): Comparison {
  const differences = differencesOf(network, before.plan, after.plan);
  const changes = changesOf(differences, before.plan, after.plan);
  return {
    summary: { before: figuresOf(before), after: figuresOf(after), changes },
    features: differences.map((difference) => {
      const { segment, from, to, passes } = difference;
      return streetFeature(segment, { change: changeOf(difference), from, to, passes });
    }),
  };
}

/** What `after` changes, and what that costs. */
export function changesBetween(network: StreetNetwork, before: Plan, after: Plan): Changes {
  return changesOf(differencesOf(network, before, after), before, after);
}

function changesOf(differences: Difference[], before: Plan, after: Plan): Changes {
  const [earlier, later] = [before.summary, after.summary];
  const lengthM = (counts: (difference: Difference) => boolean): number =>
    exactSum(differences.filter(counts), (each) =>
      fromUnits(each.passes * lengthUnits(each.segment)),
    );
  const rise = (from = 0, to = 0): number => exactSum([to, -from], Number);
  const durationS = ({ tours }: Summary, vehicle: string): number | undefined =>
    tours.find((each) => each.vehicle === vehicle)?.durationS;
  const vehicles = new Set([...later.tours, ...earlier.tours].map(({ vehicle }) => vehicle));
  const movedM = lengthM((each) => changeOf(each) === 'moved');
  return {
    movedM,
    movedShare: movedM && movedM / laneLengthM(after),
    addedM: lengthM(({ from }) => from === null),
    droppedM: lengthM(({ to }) => to === null),
    extraFinishedS: rise(earlier.finishedS, later.finishedS),
    extraDurationS: rise(earlier.durationS, later.durationS),
    extraDistanceM: rise(earlier.distanceM, later.distanceM),
    trucks: [...vehicles].map((vehicle) => ({
      vehicle,
      gainedM: lengthM(({ to }) => to === vehicle),
      lostM: lengthM(({ from }) => from === vehicle),
      extraDurationS: rise(durationS(earlier, vehicle), durationS(later, vehicle)),
    })),
  };
}

function laneLengthM({ tours }: Plan): number {
  const served = tours.flatMap(({ steps }) => steps.filter(({ action }) => action === 'service'));
  return exactSum(served, ({ lengthM, lanes = 1 }) => lanes * lengthM);
}

function changeOf({ from, to }: Difference): 'moved' | 'added' | 'dropped' {
  if (from === null) return 'added';
  return to === null ? 'dropped' : 'moved';
}

function differencesOf(network: StreetNetwork, before: Plan, after: Plan): Difference[] {
  const [earlier, later] = [before, after].map((plan) => trucksBySegment(network, plan));
  return [...new Set([...earlier.keys(), ...later.keys()])].flatMap((segmentId) => {
    const came = later.get(segmentId) ?? [];
    const left = (earlier.get(segmentId) ?? []).filter((vehicle) => {
      const at = came.indexOf(vehicle);
      if (at >= 0) came.splice(at, 1);
      return at < 0;
    });
    const differences: Difference[] = [];
    for (let pass = 0; pass < Math.max(left.length, came.length); pass++) {
      const [from, to] = [left[pass] ?? null, came[pass] ?? null];
      const same = differences.find((each) => each.from === from && each.to === to);
      if (same) same.passes++;
      else differences.push({ segment: network.segments[segmentId], from, to, passes: 1 });
    }
    return differences;
  });
}

/** Segment id → the truck of each pass on it. An echelon team's pass counts once for each lane. */
function trucksBySegment(network: StreetNetwork, plan: Plan): Map<number, string[]> {
  const trucks = new Map<number, string[]>();
  for (const [vehicle, moves] of earlierWorkOf(network, plan).movesByVehicle)
    for (const { arc, serves } of moves) {
      if (!serves) continue;
      const id = segmentIdOf(arc);
      trucks.set(id, [
        ...(trucks.get(id) ?? []),
        ...Array<string>(serves.lanes ?? 1).fill(vehicle),
      ]);
    }
  return trucks;
}

function figuresOf({ name, plan }: NamedPlan): Figures {
  const lists = ['unserved', 'localAccess', 'warnings', 'changes'];
  const figures = Object.entries(plan.summary).filter(([key]) => !lists.includes(key));
  return { name, ...Object.fromEntries(figures) } as Figures;
}
