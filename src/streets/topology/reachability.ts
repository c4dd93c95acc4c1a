import { strongComponents } from '../../solver/graph/strong-components.js';
import { UnionFind } from '../../solver/graph/union-find.js';
import type { Findings } from '../findings.js';
import type { Segment, StreetNetwork } from '../network.js';
import { counted } from '../wording.js';

const totalLengthM = (segments: Segment[]): number =>
  segments.reduce((sum, segment) => sum + segment.lengthM, 0);

/** Whether each junction lies in the strongly connected part with the most length. */
function mainPart({ junctionCount, segments }: StreetNetwork): (junction: number) => boolean {
  const tail: number[] = [];
  const head: number[] = [];
  const addArc = (from: number, to: number): void => {
    tail.push(from);
    head.push(to);
  };
  for (const { from, to, direction } of segments) {
    if (direction !== 'backward') addArc(from, to);
    if (direction !== 'forward') addArc(to, from);
  }
  const { count, componentOf } = strongComponents({ nodeCount: junctionCount, tail, head });
  const lengthsM = new Float64Array(count);
  for (const { from, to, lengthM } of segments)
    if (componentOf[from] === componentOf[to]) lengthsM[componentOf[from]] += lengthM;
  const main = lengthsM.reduce((best, lengthM, at) => (lengthM > lengthsM[best] ? at : best), 0);
  return (junction) => componentOf[junction] === main;
}

/** Reports every island and one-way trap, and returns the share of length that is neither. */
export function checkReachability(network: StreetNetwork, findings: Findings): number {
  const isMain = mainPart(network);
  const outside = network.segments.filter(({ from, to }) => !isMain(from) || !isMain(to));
  const parts = new UnionFind(network.junctionCount);
  for (const { from, to } of outside) if (!isMain(from) && !isMain(to)) parts.union(from, to);
  const groups = new Map<number, Segment[]>();
  for (const segment of outside) {
    const part = parts.find(isMain(segment.from) ? segment.to : segment.from);
    if (!groups.has(part)) groups.set(part, []);
    groups.get(part)!.push(segment);
  }

  for (const group of groups.values()) {
    const links = group.filter(({ from, to }) => isMain(from) || isMain(to));
    const entries = links.filter(
      ({ from, direction }) => isMain(from) === (direction === 'forward'),
    );
    let fault = 'no way in or no way out';
    if (links.length === 0) fault = 'no connection to the main network';
    else if (entries.length === links.length) fault = 'a way in but no way out';
    else if (entries.length === 0) fault = 'a way out but no way in';
    findings.note({
      kind: links.length === 0 ? 'island' : 'one_way_trap',
      message: `${counted(group.length, 'segment')} with ${fault}.`,
      at: group.map(({ coordinates }) => coordinates),
      sourceId: group[0].sourceId,
      lengthM: totalLengthM(group),
    });
  }
  return Math.max(0, 1 - totalLengthM(outside) / totalLengthM(network.segments));
}
