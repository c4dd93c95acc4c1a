import { strongComponents } from '../../solver/graph/strong-components.js';
import type { TurnRestriction } from '../../streets/network.js';
import { reverseOf, segmentIdOf } from '../geometry/junctions.js';
import type { Conditions } from '../job/job.js';

/** Judges turns straight from the network and its restrictions. */
export class TurnCheck {
  /** No rule on turns looks further back than this many arcs. */
  readonly longestPath: number;
  private readonly byFirstArc = new Map<number, TurnRestriction[]>();
  /** Junction → a number that it shares with those that public streets lead to and back from. */
  private readonly circuitOf: Int32Array;

  constructor(private readonly conditions: Conditions) {
    const { junctions, turnShapes, restrictions, local } = conditions;
    for (const restriction of restrictions) {
      const [first] = restriction.arcs;
      this.byFirstArc.set(first, [...(this.byFirstArc.get(first) ?? []), restriction]);
    }
    this.longestPath = [...restrictions.map(({ arcs }) => arcs), ...turnShapes.medianUTurns].reduce(
      (longest, arcs) => Math.max(longest, arcs.length),
      1,
    );
    this.circuitOf = strongComponents({
      nodeCount: junctions.count,
      tail: junctions.tail.map((tail, arc) =>
        this.isOpen(arc) && !local.has(segmentIdOf(arc)) ? tail : -1,
      ),
      head: junctions.tail.map((_, arc) => junctions.head(arc)),
    }).componentOf;
  }

  isOpen(arc: number): boolean {
    const { junctions, blocked, againstBulb } = this.conditions;
    return junctions.isLegal(arc) && !blocked.has(segmentIdOf(arc)) && !againstBulb.has(arc);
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

  /** Judges one turn alone, so restrictions via ways and medians do not come into it. */
  allows(arc: number, next: number): boolean {
    return this.brokenRestrictions([arc, next]).size === 0 && !this.isIllegalUTurn([arc], next);
  }

  /** Whether a truck that has driven `arcs` completes a forbidden U-turn with `next`. */
  isIllegalUTurn(arcs: number[], next: number): boolean {
    const { junctions, turnShapes, settings, requirements, turningPlaces } = this.conditions;
    const arc = arcs.at(-1)!;
    const isOnTheSpot = turnShapes.kind(arc, next) === 'u-turn';
    const path = isOnTheSpot ? [arc, next] : turnShapes.medianUTurnEnding(arcs, next);
    if (!path || path.slice(1).some((part) => turningPlaces.has(junctions.tail[part])))
      return false;
    if (path.slice(1).every((part, at) => this.isOnlyWayOn(path[at], part))) return false;
    if (settings.uTurns === 'dead-ends') return true;
    if (next === reverseOf(arc) && turnShapes.crossovers.has(arc)) return true;

    const others = junctions.exits(junctions.tail[next]).filter((exit) => exit !== reverseOf(arc));
    if (!isOnTheSpot || others.length > 1) return false;
    const service = requirements.get(segmentIdOf(arc))?.service;
    const onlyWayToOtherCurb =
      service && service !== 'once' && junctions.segment(others[0]).direction !== 'both';
    return !onlyWayToOtherCurb;
  }

  private isOnlyWayOn(arc: number, next: number): boolean {
    const { junctions, turnShapes, local, requirements } = this.conditions;
    const junction = junctions.tail[next];
    const leadsOn = (exit: number): boolean => {
      const { id, direction } = junctions.segment(exit);
      return local.has(id)
        ? local.has(segmentIdOf(arc)) && requirements.has(id) && direction === 'both'
        : this.circuitOf[junctions.head(exit)] === this.circuitOf[junction];
    };
    return junctions
      .exits(junction)
      .every(
        (exit) =>
          exit === next ||
          !this.isOpen(exit) ||
          !leadsOn(exit) ||
          turnShapes.kind(arc, exit) === 'u-turn',
      );
  }
}
