import type { TurnRestriction } from '../../streets/network.js';
import type { Junctions } from '../geometry/junctions.js';

/**
 * Turn restrictions as an automaton. Its state is the longest run of arcs just driven that could still
 * grow into a forbidden path, and at least the last arc.
 */
export class ForbiddenPaths {
  /** The states of two or more arcs, by key. Only paths of three or more arcs have any. */
  private readonly longStates = new Map<string, number[]>();
  private readonly forbidden = new Set<string>();
  private readonly firstArcs = new Set<number>();

  constructor(restrictions: TurnRestriction[], junctions: Junctions) {
    for (const { kind, arcs } of restrictions) {
      if (kind === 'no') this.forbid(arcs);
      else for (const detour of detoursFrom(arcs, junctions)) this.forbid(detour);
    }
  }

  /** The state after driving `arc`, or null if that is forbidden. */
  after(state: number[], arc: number): number[] | null {
    if (state.length === 1 && !this.firstArcs.has(state[0])) return [arc];
    const endings = state.map((_, from) => [...state.slice(from), arc]);
    if (endings.some((ending) => this.forbidden.has(ending.join()))) return null;
    return endings.find((ending) => this.longStates.has(ending.join())) ?? [arc];
  }

  /** Makes the states tell how much of `path` has been driven, without forbidding it. */
  remember(path: number[]): void {
    this.firstArcs.add(path[0]);
    for (let length = 2; length < path.length; length++)
      this.longStates.set(path.slice(0, length).join(), path.slice(0, length));
  }

  private forbid(path: number[]): void {
    this.forbidden.add(path.join());
    this.remember(path);
  }
}

/** Every way of starting on a compulsory path and leaving it before its end. */
function* detoursFrom(path: number[], junctions: Junctions): Generator<number[]> {
  for (let length = 1; length < path.length; length++) {
    for (const exit of junctions.exits(junctions.head(path[length - 1])))
      if (exit !== path[length] && junctions.isLegal(exit)) yield [...path.slice(0, length), exit];
  }
}
