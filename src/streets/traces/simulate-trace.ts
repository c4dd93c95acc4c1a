import type { Random } from '../../common/random.js';
import { lineLengthM, metresPerDegree } from '../geometry/geodesy.js';
import { pointAlong } from '../geometry/lines.js';
import type { Position } from '../network.js';
import type { Fix } from './fix.js';

const [LEAST_KPH, MOST_KPH] = [20, 45];
const HALT_SHARE = 0.1;
const LONGEST_HALT_S = 45;

export interface Simulation {
  random: Random;
  everyS: number;
  /** The standard deviation on each axis. */
  noiseM?: number;
  startMs?: number;
}

export interface SimulatedStep {
  coordinates: Position[];
  working?: boolean;
  /** How long it takes. Left out, the truck's speed wanders, and it halts at some junctions. */
  fixedS?: number;
}

/** The fixes of a truck that drives `steps`. */
export function* simulateTrace(
  steps: SimulatedStep[],
  { random, everyS, noiseM = 6, startMs = 0 }: Simulation,
): Generator<Fix> {
  const noise = (): number =>
    noiseM * Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  let [clockS, nextS, speedKph] = [0, random.next() * everyS, 30];
  for (const { coordinates, working, fixedS } of steps) {
    speedKph = Math.min(MOST_KPH, Math.max(LEAST_KPH, speedKph + 10 * (random.next() - 0.5)));
    const haltS = random.next() < HALT_SHARE ? random.next() * LONGEST_HALT_S : 0;
    const lengthM = lineLengthM(coordinates);
    const drivingS = fixedS ?? (3.6 * lengthM) / speedKph;
    const endS = clockS + (fixedS ?? drivingS + haltS);
    for (; nextS < endS; nextS += everyS) {
      const share = Math.min(1, (nextS - clockS) / drivingS);
      const [lon, lat] = pointAlong(coordinates, share * lengthM).position;
      const [east, north] = metresPerDegree(lat);
      const position: Position = [lon + noise() / east, lat + noise() / north];
      yield { timeMs: startMs + Math.round(1000 * nextS), position, working };
    }
    clockS = endS;
  }
}
