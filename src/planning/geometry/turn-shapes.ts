import { distanceM } from '../../streets/geometry/geodesy.js';
import type { StreetNetwork } from '../../streets/network.js';
import type { TurnKind } from '../plan.js';
import { junctionsOf, reverseOf, segmentIdOf, type Junctions } from './junctions.js';
import { perNetwork } from './per-network.js';
import { ringsOf } from './rings.js';

/** Less is no turn: not in the costs, the counts or the directions. */
export const LEAST_TURN_DEG = 40;
const HAIRPIN_DEG = 165;
/** From one carriageway into the other, where the two merge. */
const CARRIAGEWAY_HAIRPIN_DEG = 140;
/** Round the tip of a splitter island, whose sides part more widely. */
const ISLAND_HAIRPIN_DEG = 100;
const MEDIAN_U_TURN_DEG = 150;
/** Between two carriageways of one name. Other streets must lie half as near. */
const WIDEST_MEDIAN_M = 40;
const LONGEST_CROSSOVER_M = 60;
const MOST_CROSSOVER_ARCS = 3;

/** A turn as it is priced. The last of a U-turn through a median also names those that led to it. */
export type PricedTurn = TurnKind | { kind: TurnKind; earlier: TurnKind[] };

/** What kind of turn a drive makes. It describes shapes, and decides nothing about a job. */
export class TurnShapes {
  /** U-turns through a median: a carriageway, the arcs that cross over, and the other carriageway. */
  readonly medianUTurns: number[][];
  private readonly mediansByLastArc = new Map<number, number[][]>();
  /** The arcs by which those U-turns cross over. */
  readonly crossovers: Set<number>;
  private readonly junctions: Junctions;
  private readonly roundabouts: Set<number>;

  constructor(network: StreetNetwork) {
    this.junctions = junctionsOf(network);
    this.roundabouts = ringsOf(network).roundabouts;
    const found = [...this.junctions.tail.keys()]
      .filter((arc) => this.isCarriageway(arc))
      .flatMap((arc) => this.medianUTurnsAfter([arc], 0, 0));
    // Driving on along a carriageway is no part of the U-turn that follows.
    const keys = new Set(found.map((path) => path.join()));
    this.medianUTurns = found.filter((path) =>
      path.every((_, first) => first === 0 || !keys.has(path.slice(first).join())),
    );
    this.crossovers = new Set(this.medianUTurns.flatMap((path) => path.slice(1, -1)));
    for (const path of this.medianUTurns) {
      const last = path.at(-1)!;
      this.mediansByLastArc.set(last, [...(this.mediansByLastArc.get(last) ?? []), path]);
    }
  }

  isRoundabout(arc: number): boolean {
    return this.roundabouts.has(segmentIdOf(arc));
  }

  /** The turn at one junction. */
  kind(arc: number, next: number): TurnKind {
    const { junctions } = this;
    if (next === reverseOf(arc)) return 'u-turn';
    if (this.isRoundabout(arc) && this.isRoundabout(next)) return 'straight';
    const angleDeg = junctions.turnDeg(arc, next);
    const sharpnessDeg = Math.abs(angleDeg);
    if (sharpnessDeg < LEAST_TURN_DEG) return 'straight';
    if (arc !== next && this.isCarriageway(arc) && this.isCarriageway(next)) {
      if (sharpnessDeg >= CARRIAGEWAY_HAIRPIN_DEG) return 'u-turn';
      if (sharpnessDeg >= ISLAND_HAIRPIN_DEG && this.roundsIsland(arc, next)) return 'u-turn';
    }
    if (junctions.exits(junctions.tail[next]).length === 2) return 'straight';
    const onRoundabout = this.isRoundabout(arc) || this.isRoundabout(next);
    if (sharpnessDeg >= HAIRPIN_DEG && !onRoundabout) return 'u-turn';
    return angleDeg < 0 ? 'left' : 'right';
  }

  /** The U-turn through a median that a truck completes with `next`, after it has driven `arcs`. */
  medianUTurnEnding(arcs: number[], next: number): number[] | undefined {
    return this.mediansByLastArc
      .get(next)
      ?.find((path) => path.slice(0, -1).every((arc, at) => arcs.at(at + 1 - path.length) === arc));
  }

  /** The turn into `next`, for a truck that has driven `arcs`. */
  priced(arcs: number[], next: number): PricedTurn {
    const kind = this.kind(arcs.at(-1)!, next);
    const crossover = this.medianUTurnEnding(arcs, next)?.slice(0, -1);
    if (!crossover) return kind;
    return { kind, earlier: crossover.slice(1).map((arc, at) => this.kind(crossover[at], arc)) };
  }

  private isCarriageway(arc: number): boolean {
    return this.junctions.isOneWay(arc) && !this.isRoundabout(arc);
  }

  /** Whether the two one-way streets are the sides into which a two-way street divides. */
  private roundsIsland(arc: number, next: number): boolean {
    const { junctions } = this;
    const exits = junctions.exits(junctions.tail[next]);
    const stem = exits.find((exit) => junctions.segment(exit).direction === 'both');
    if (exits.length !== 3 || stem === undefined) return false;
    const { name } = junctions.segment(arc);
    return (
      (name !== null && name === junctions.segment(next).name) ||
      this.apartM(junctions.tail[arc], junctions.head(next)) <= WIDEST_MEDIAN_M
    );
  }

  /** `path` has turned by `turnedDeg`, and has been crossing over for `crossedM`. */
  private medianUTurnsAfter(path: number[], turnedDeg: number, crossedM: number): number[][] {
    const { junctions } = this;
    const last = path.at(-1)!;
    const found: number[][] = [];
    for (const next of junctions.exits(junctions.head(last))) {
      const onwardM = crossedM + junctions.segment(next).lengthM;
      const mayCross = onwardM <= LONGEST_CROSSOVER_M && path.length <= MOST_CROSSOVER_ARCS;
      if ((path.length === 1 && !mayCross) || !junctions.isLegal(next)) continue;
      if (this.isRoundabout(next) || path.includes(next) || this.kind(last, next) === 'u-turn')
        continue;
      const nowDeg = turnedDeg + junctions.turnDeg(last, next);
      const facesBack = path.length > 1 && Math.abs(nowDeg) >= MEDIAN_U_TURN_DEG;
      if (facesBack && this.areCarriagewaysOfOneRoad(path[0], next)) found.push([...path, next]);
      else if (mayCross && junctions.tail[next] !== junctions.head(next)) {
        const crossedDeg = nowDeg + junctions.bendDeg(next);
        found.push(...this.medianUTurnsAfter([...path, next], crossedDeg, onwardM));
      }
    }
    return found;
  }

  private areCarriagewaysOfOneRoad(arc: number, back: number): boolean {
    const { junctions } = this;
    const isSameName = junctions.segment(arc).name === junctions.segment(back).name;
    const medianM = this.apartM(junctions.head(arc), junctions.tail[back]);
    return this.isCarriageway(back) && medianM <= WIDEST_MEDIAN_M / (isSameName ? 1 : 2);
  }

  private apartM(junction: number, other: number): number {
    return distanceM(this.junctions.position(junction), this.junctions.position(other));
  }
}

export const turnShapesOf = perNetwork((network) => new TurnShapes(network));
