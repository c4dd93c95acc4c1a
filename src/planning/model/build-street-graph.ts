import type { TurnRestriction } from '../../streets/network.js';
import { segmentIdOf } from '../geometry/junctions.js';
import type { Conditions } from '../job/job.js';
import { ForbiddenPaths } from './forbidden-paths.js';
import { addTurn, StreetGraph, type Turns } from './street-graph.js';
import { uTurnRule } from './u-turn-rule.js';

/** Every drive that the turn rules allow. `limitLocalAccess` then takes out the short cuts. */
export function buildStreetGraph(conditions: Conditions): StreetGraph {
  const { junctions, turnShapes, blocked, againstBulb, restrictions } = conditions;
  const isOpen = (arc: number): boolean =>
    junctions.isLegal(arc) && !blocked.has(segmentIdOf(arc)) && !againstBulb.has(arc);
  const openArcs = [...junctions.tail.keys()].filter(isOpen);
  const mayTurnRound = uTurnRule(conditions, openArcs, isOpen);
  const medianBans = turnShapes.medianUTurns
    .filter((arcs) => !mayTurnRound(arcs))
    .map((arcs): TurnRestriction => ({ kind: 'no', arcs }));
  const paths = new ForbiddenPaths([...restrictions, ...medianBans], junctions);
  for (const arcs of turnShapes.medianUTurns) paths.remember(arcs);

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
      const kind = turnShapes.priced(states[arc], exit);
      if (kind === 'u-turn' && !mayTurnRound([streetArc, exit])) continue;
      const state = paths.after(states[arc], exit);
      if (state) addTurn(turns, arc, arcOfState(state), kind);
    }
  }
  return new StreetGraph(
    junctions,
    states.map((driven) => ({ driven, use: 'any' })),
    turns,
  );
}
