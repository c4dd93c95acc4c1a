import { strongComponents } from '../../solver/graph/strong-components.js';
import { reverseOf, segmentIdOf } from '../geometry/junctions.js';
import type { Conditions } from '../job/job.js';
import { ForbiddenPaths } from './forbidden-paths.js';
import { addTurn, StreetGraph, type Turns } from './street-graph.js';

export function buildStreetGraph(conditions: Conditions): StreetGraph {
  const { junctions, blocked, restrictions } = conditions;
  const isOpen = (arc: number): boolean => junctions.isLegal(arc) && !blocked.has(segmentIdOf(arc));
  const openArcs = [...junctions.tail.keys()].filter(isOpen);
  const mayTurnRound = turnRoundRule(conditions, openArcs, isOpen);
  const paths = new ForbiddenPaths(restrictions, junctions);

  // Each state of the automaton becomes an arc.
  const states = openArcs.map((arc) => [arc]);
  const plainArcs = new Int32Array(junctions.tail.length);
  openArcs.forEach((streetArc, arc) => (plainArcs[streetArc] = arc));
  const copiedArcs = new Map<string, number>();
  const arcOfState = (state: number[]): number => {
    if (state.length === 1) return plainArcs[state[0]];
    if (!copiedArcs.has(state.join())) copiedArcs.set(state.join(), states.push(state) - 1);
    return copiedArcs.get(state.join())!;
  };

  const turns: Turns = { from: [], to: [], kinds: [] };
  for (let arc = 0; arc < states.length; arc++) {
    const streetArc = states[arc].at(-1)!;
    for (const exit of junctions.exits(junctions.head(streetArc))) {
      if (!isOpen(exit)) continue;
      const kind = junctions.turnKind(streetArc, exit);
      if (kind === 'u-turn' && !mayTurnRound(streetArc)) continue;
      const state = paths.after(states[arc], exit);
      if (state) addTurn(turns, arc, arcOfState(state), kind);
    }
  }
  return new StreetGraph(
    junctions,
    states.map((state) => state.at(-1)!),
    turns,
  );
}

/** Tells whether a truck may turn round at the end of an arc. */
function turnRoundRule(
  { junctions, settings, requirements }: Conditions,
  openArcs: number[],
  isOpen: (arc: number) => boolean,
): (arc: number) => boolean {
  const { componentOf } = strongComponents({
    nodeCount: junctions.count,
    tail: openArcs.map((arc) => junctions.tail[arc]),
    head: openArcs.map((arc) => junctions.head(arc)),
  });
  // Neither a one-way street with no way back nor somebody's driveway is a way on.
  const leadsOn = (arc: number): boolean =>
    isOpen(arc) &&
    componentOf[junctions.tail[arc]] === componentOf[junctions.head(arc)] &&
    (!junctions.segment(arc).private || requirements.has(segmentIdOf(arc)));

  return (arc) => {
    const exits = junctions.exits(junctions.head(arc));
    const waysOn = exits.filter(
      (exit) => leadsOn(exit) && junctions.turnKind(arc, exit) !== 'u-turn',
    );
    if (waysOn.length === 0) return true;
    if (settings.uTurns === 'dead-ends') return false;
    if (exits.length > 2) return true;
    // Where a two-way street goes on as a one-way, only turning round leads to its other curb.
    const service = requirements.get(segmentIdOf(arc))?.service ?? 'once';
    return service !== 'once' && !junctions.isLegal(reverseOf(waysOn[0]));
  };
}
