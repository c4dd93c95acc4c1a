import { strongComponents } from '../../solver/graph/strong-components.js';
import type { TurnRestriction } from '../../streets/network.js';
import { reverseOf, segmentIdOf } from '../geometry/junctions.js';
import type { Conditions } from '../job/job.js';

/** Judges turns straight from the network and its restrictions. */
export class TurnCheck {
  private readonly byFirstArc = new Map<number, TurnRestriction[]>();
  /** Junction → a number that it shares with those that it can reach and be reached from. */
  private readonly circuitOf: Int32Array;

  constructor(private readonly conditions: Conditions) {
    const { network, restrictions, blocked } = conditions;
    for (const restriction of restrictions) {
      const [first] = restriction.arcs;
      this.byFirstArc.set(first, [...(this.byFirstArc.get(first) ?? []), restriction]);
    }
    const [tail, head]: number[][] = [[], []];
    const link = (from: number, to: number): void => {
      tail.push(from);
      head.push(to);
    };
    for (const { id, from, to, direction } of network.segments) {
      if (blocked.has(id)) continue;
      if (direction !== 'backward') link(from, to);
      if (direction !== 'forward') link(to, from);
    }
    this.circuitOf = strongComponents({ nodeCount: network.junctionCount, tail, head }).componentOf;
  }

  /** The places in `arcs` at which a restriction is broken. */
  brokenRestrictions(arcs: number[]): Set<number> {
    const broken = new Set<number>();
    arcs.forEach((first, start) => {
      for (const { kind, arcs: path } of this.byFirstArc.get(first) ?? []) {
        const parting = path.findIndex((arc, at) => arcs[start + at] !== arc);
        if (kind === 'no' && parting < 0) broken.add(start + path.length - 1);
        if (kind === 'only' && parting >= 0 && start + parting < arcs.length)
          broken.add(start + parting);
      }
    });
    return broken;
  }

  /** Judges one turn alone, so restrictions via ways do not come into it. */
  allows(arc: number, next: number): boolean {
    return this.brokenRestrictions([arc, next]).size === 0 && !this.isIllegalUTurn(arc, next);
  }

  isIllegalUTurn(arc: number, next: number): boolean {
    const { junctions, settings, blocked, requirements } = this.conditions;
    if (junctions.turnKind(arc, next) !== 'u-turn') return false;
    const junction = junctions.tail[next];
    const others = [...junctions.exits(junction)].filter((exit) => exit !== reverseOf(arc));
    const isDeadEnd = others.every(
      (exit) =>
        !junctions.isLegal(exit) ||
        blocked.has(segmentIdOf(exit)) ||
        (junctions.segment(exit).private && !requirements.has(segmentIdOf(exit))) ||
        this.circuitOf[junctions.head(exit)] !== this.circuitOf[junction] ||
        junctions.turnKind(arc, exit) === 'u-turn',
    );
    if (isDeadEnd) return false;
    if (settings.uTurns === 'dead-ends') return true;
    if (others.length > 1) return false;
    const service = requirements.get(segmentIdOf(arc))?.service;
    const onlyWayToOtherCurb =
      service && service !== 'once' && junctions.segment(others[0]).direction !== 'both';
    return !onlyWayToOtherCurb;
  }
}
