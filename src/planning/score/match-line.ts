import { distanceM } from '../../streets/geometry/geodesy.js';
import {
  bearingChangeDeg,
  nearestPoint,
  pointsAlong,
  type LinePoint,
} from '../../streets/geometry/lines.js';
import type { Position, StreetNetwork } from '../../streets/network.js';
import { arcOf, junctionsOf, reverseOf } from '../geometry/junctions.js';
import { streetIndex } from '../geometry/line-index.js';
import { bestPath, type Candidate } from './best-path.js';

const SEARCH_M = 30;
const SAMPLE_EVERY_M = 10;
/** The usual error of a satellite fix. Points closer together than this show no direction. */
const NOISE_M = 6;
/** A longer stride is a jump in the recording, and its middle says nothing. */
const MAX_STRIDE_M = 5000;

// Costs, against 1 for a sample that lies `NOISE_M` from its street.
const SIDEWAYS = 3;
const WRONG_WAY = 0.3;
const TURN = 0.2;
const U_TURN = 1;
const GAP = 60;

interface Fit extends Candidate {
  sample: Position;
  /** From the start of the arc. */
  offsetM: number;
}

export interface LineMatch {
  arcs: number[];
  /** The sampled points that have no street near them. */
  offStreet: Position[];
}

/** Finds the arcs that a drawn or recorded line drives. A line split in parts may jump between them. */
export function matchLine(network: StreetNetwork, parts: Position[][]): LineMatch {
  const junctions = junctionsOf(network);
  const offStreet: Position[] = [];
  function* observations(): Generator<Fit[]> {
    for (const part of parts) {
      for (const sample of samplesOf(network, part)) {
        const fits = fitsOf(network, sample);
        if (fits.length > 0) yield fits;
        else offStreet.push(sample.position);
      }
    }
  }
  const arcs = bestPath(junctions, observations(), {
    stay: (from, to) => (Math.max(0, from.offsetM - to.offsetM - NOISE_M) / NOISE_M) ** 2,
    turn: (from, to) => {
      // The way through the junction should be about as long as the way between the samples.
      const throughM = junctions.segment(from.arc).lengthM - from.offsetM + to.offsetM;
      const detourM = Math.max(0, throughM - distanceM(from.sample, to.sample) - SAMPLE_EVERY_M);
      return (
        (to.arc === reverseOf(from.arc) ? U_TURN : TURN) + Math.min(GAP / 2, detourM / NOISE_M)
      );
    },
    jump: (from, to) => (from && to ? GAP : 0),
  });

  // A recording seldom starts or stops right at a junction.
  const isBarelyDriven = (arc: number, end: Position): boolean => {
    const { from, to, lengthM } = junctions.segment(arc);
    return (
      arcs.length > 1 && from !== to && nearestPoint(junctions.line(arc), end).offsetM > lengthM / 2
    );
  };
  if (arcs.length > 0 && isBarelyDriven(arcs[0], parts[0][0])) arcs.shift();
  if (arcs.length > 0 && isBarelyDriven(reverseOf(arcs.at(-1)!), parts.at(-1)!.at(-1)!)) arcs.pop();
  return { arcs, offStreet };
}

function* samplesOf(network: StreetNetwork, line: Position[]): Generator<LinePoint> {
  let from = line[0];
  for (const to of line) {
    const strideM = distanceM(from, to);
    // A line that was drawn on the streets themselves has no noise, and its short pieces count.
    const isDrawn = (): boolean =>
      [from, to].every((end) => streetIndex(network).near(end, 0.1).length > 0);
    if (strideM === 0 || (strideM < 2 * NOISE_M && to !== line.at(-1) && !isDrawn())) continue;
    const count = strideM > MAX_STRIDE_M ? 0 : Math.ceil(strideM / SAMPLE_EVERY_M);
    yield* pointsAlong([from, to], strideM, count);
    from = to;
  }
}

function fitsOf(network: StreetNetwork, sample: LinePoint): Fit[] {
  return streetIndex(network)
    .near(sample.position, SEARCH_M)
    .flatMap((near) =>
      [false, true].map((reversed) => {
        const arc = arcOf(near.line, reversed);
        const askewDeg = Math.abs(
          bearingChangeDeg(sample.bearingDeg, near.bearingDeg + (reversed ? 180 : 0)),
        );
        return {
          arc,
          sample: sample.position,
          offsetM: reversed ? network.segments[near.line].lengthM - near.offsetM : near.offsetM,
          cost:
            near.distanceM / NOISE_M +
            (SIDEWAYS * askewDeg) / 90 +
            (junctionsOf(network).isLegal(arc) ? 0 : WRONG_WAY),
        };
      }),
    );
}
