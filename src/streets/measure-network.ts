import { roundedM, type Findings } from './findings.js';
import { boundingBox } from './geometry/geodesy.js';
import type { Segment, StreetNetwork } from './network.js';
import type { NetworkReport } from './report.js';
import { checkReachability } from './topology/reachability.js';

type Measures = Pick<
  NetworkReport,
  | 'bbox'
  | 'segments'
  | 'junctions'
  | 'lengthM'
  | 'serviceableLengthM'
  | 'oneWaySegments'
  | 'turnRestrictions'
  | 'reachableShare'
>;

export const lengthOf = (items: Pick<Segment, 'lengthM'>[]): number =>
  roundedM(items.reduce((sum, { lengthM }) => sum + lengthM, 0));

/** The part of the report that follows from the network alone. Notes its islands and traps. */
export function measureNetwork(network: StreetNetwork, findings: Findings): Measures {
  const { segments } = network;
  const reachableShare = checkReachability(network, findings);
  if (reachableShare < 0.8) {
    findings.warn(
      'poorly_connected',
      `Only ${Math.floor(100 * reachableShare)}% of the length can be driven in one tour; check that the file holds all streets and that its one-ways were read rightly, or raise snapM.`,
    );
  }
  return {
    bbox: boundingBox(segments.map(({ coordinates }) => coordinates)),
    segments: segments.length,
    junctions: network.junctionCount,
    lengthM: lengthOf(segments),
    serviceableLengthM: lengthOf(segments.filter(({ serviceable }) => serviceable)),
    oneWaySegments: segments.filter(({ direction }) => direction !== 'both').length,
    turnRestrictions: network.restrictions.length,
    reachableShare: Math.floor(reachableShare * 1e4 + 1e-6) / 1e4,
  };
}
