import { strongComponents } from '../../solver/graph/strong-components.js';
import { reverseOf, segmentIdOf } from '../geometry/junctions.js';
import type { Conditions } from '../job/job.js';

/** Tells whether a truck may make a U-turn: two arcs at one junction, or more through a median. */
export function uTurnRule(
  { junctions, turnShapes, settings, requirements, local, turningPlaces }: Conditions,
  openArcs: number[],
  isOpen: (arc: number) => boolean,
): (path: number[]) => boolean {
  const isLocal = (arc: number): boolean => local.has(segmentIdOf(arc));
  const publicArcs = openArcs.filter((arc) => !isLocal(arc));
  const { componentOf } = strongComponents({
    nodeCount: junctions.count,
    tail: publicArcs.map((arc) => junctions.tail[arc]),
    head: publicArcs.map((arc) => junctions.head(arc)),
  });
  // A street with no way back is no way on. Nor is a local one, except to more work from another.
  const leadsOn = (arc: number, exit: number): boolean => {
    if (!isOpen(exit) || turnShapes.kind(arc, exit) === 'u-turn') return false;
    if (!isLocal(exit))
      return componentOf[junctions.tail[exit]] === componentOf[junctions.head(exit)];
    return isLocal(arc) && requirements.has(segmentIdOf(exit)) && !junctions.isOneWay(exit);
  };

  return (path) => {
    const approaches = path.slice(0, -1);
    if (approaches.some((arc) => turningPlaces.has(junctions.head(arc)))) return true;
    const waysOn = approaches.flatMap((arc, at) =>
      [...junctions.exits(junctions.head(arc))].filter(
        (exit) => exit !== path[at + 1] && leadsOn(arc, exit),
      ),
    );
    if (waysOn.length === 0) return true;
    if (settings.uTurns === 'dead-ends') return false;
    // Turning to and fro inside a median would get round any ban on crossing it.
    if (path[1] === reverseOf(path[0]) && turnShapes.crossovers.has(path[0])) return false;
    if (path.length > 2 || junctions.exits(junctions.head(path[0])).length > 2) return true;
    // Where a two-way street goes on as a one-way, only turning round leads to its other curb.
    const service = requirements.get(segmentIdOf(path[0]))?.service ?? 'once';
    return service !== 'once' && !junctions.isLegal(reverseOf(waysOn[0]));
  };
}
