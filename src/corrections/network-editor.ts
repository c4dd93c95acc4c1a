import { arcOf, isReversed, segmentIdOf } from '../planning/geometry/junctions.js';
import { streetIndex, type NearLine } from '../planning/geometry/line-index.js';
import {
  boundingBox,
  boxAround,
  distanceM,
  lineLengthM,
  withoutRepeats,
  type Box,
} from '../streets/geometry/geodesy.js';
import { nearestPoint } from '../streets/geometry/lines.js';
import type { Position, Segment, StreetNetwork, TurnRestriction } from '../streets/network.js';

export interface Junction {
  id: number;
  position: Position;
}

/** Positions this near are one place. */
export const SAME_PLACE_M = 0.05;

/**
 * Edits a copy of a network. Segments and junctions keep their numbers until `finish`, and new ones
 * are appended, so the spatial index of the original serves throughout.
 */
export class NetworkEditor {
  readonly segments: Segment[];
  readonly turningPlaces: Set<number>;
  private readonly removed = new Set<number>();
  private restrictions: TurnRestriction[];
  private junctionCount: number;
  /** A segment → those that were split off it. */
  private readonly offcuts = new Map<number, number[]>();
  private readonly links: { id: number; box: Box }[] = [];

  constructor(readonly original: StreetNetwork) {
    this.segments = [...original.segments];
    this.turningPlaces = new Set(original.turningPlaces);
    this.restrictions = original.restrictions;
    this.junctionCount = original.junctionCount;
  }

  /** What is left of a segment after splits and removals. */
  piecesOf(id: number): Segment[] {
    const offcuts = (this.offcuts.get(id) ?? []).flatMap((offcut) => this.piecesOf(offcut));
    return this.removed.has(id) ? offcuts : [this.segments[id], ...offcuts];
  }

  /** All segments that meet the box, and some others. */
  around([west, south, east, north]: Box): Segment[] {
    const links = this.links.filter(
      ({ box }) => box[0] <= east && box[1] <= north && box[2] >= west && box[3] >= south,
    );
    return [
      ...streetIndex(this.original).inBox([west, south, east, north]),
      ...links.map(({ id }) => id),
    ].flatMap((id) => this.piecesOf(id));
  }

  /** The nearest point of each segment within `radiusM`, nearest first. */
  near(position: Position, radiusM: number): NearLine[] {
    return this.around(boxAround(position, radiusM + 1))
      .map(({ id, coordinates }) => ({ line: id, ...nearestPoint(coordinates, position) }))
      .filter((foot) => foot.distanceM <= radiusM)
      .sort((a, b) => a.distanceM - b.distanceM || a.line - b.line);
  }

  /** The arcs that leave a junction, legal or not. */
  arcsFrom({ id: junction, position }: Junction): number[] {
    return this.around(boxAround(position, 1)).flatMap(({ id, from, to }) => [
      ...(from === junction ? [arcOf(id, false)] : []),
      ...(to === junction ? [arcOf(id, true)] : []),
    ]);
  }

  /** The segment's junction that is within `snapM` of this point on it, if any. */
  endNear({ line, offsetM }: NearLine, snapM: number): Junction | undefined {
    const { from, to, coordinates, lengthM } = this.segments[line];
    if (Math.min(offsetM, lengthM - offsetM) > snapM) return undefined;
    return offsetM <= lengthM / 2
      ? { id: from, position: coordinates[0] }
      : { id: to, position: coordinates.at(-1)! };
  }

  /** Splits the segment at this point, unless one of its ends is within `snapM`. */
  junctionAt(foot: NearLine, snapM: number): Junction {
    return this.endNear(foot, snapM) ?? this.split(foot);
  }

  addJunction(position: Position): Junction {
    return { id: this.junctionCount++, position };
  }

  /** Makes an arc start at another junction. */
  reattach(arc: number, { id: junction, position }: Junction): void {
    const segment = this.segments[segmentIdOf(arc)];
    const line = segment.coordinates.with(isReversed(arc) ? -1 : 0, position);
    const end = isReversed(arc) ? { to: junction } : { from: junction };
    this.segments[segment.id] = { ...segment, ...end, ...drawn(line) };
  }

  /** The link gets its id and length here. */
  add(link: Segment): void {
    const id = this.segments.length;
    this.segments.push({ ...link, id, ...drawn(link.coordinates) });
    this.links.push({ id, box: boundingBox([link.coordinates]) });
  }

  remove(id: number): void {
    this.removed.add(id);
  }

  /** Also gives the places of compulsory turns that can no longer be driven, and so were dropped. */
  finish(): { network: StreetNetwork; droppedTurns: Position[] } {
    const kept = this.segments.filter(({ id }) => !this.removed.has(id));
    const segmentIds = new Map(kept.map(({ id }, at) => [id, at]));
    const used = [...new Set(kept.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
    const junctionIds = new Map(used.map((id, at) => [id, at]));
    const segments = kept.map((segment, id) => {
      const [from, to] = [junctionIds.get(segment.from)!, junctionIds.get(segment.to)!];
      return { ...segment, id, from, to };
    });

    const restrictions: TurnRestriction[] = [];
    const droppedTurns: Position[] = [];
    const renumber = (arc: number): number =>
      arcOf(segmentIds.get(segmentIdOf(arc))!, isReversed(arc));
    for (const { kind, arcs } of this.restrictions) {
      const [first, ...rest] = arcs;
      const isBarred = kind === 'only' && rest.some((arc) => this.isNewlyBarred(arc));
      if (this.isPath(arcs) && !isBarred) restrictions.push({ kind, arcs: arcs.map(renumber) });
      else if (kind === 'only' && !this.removed.has(segmentIdOf(first)))
        droppedTurns.push(this.segments[segmentIdOf(first)].coordinates.at(first & 1 ? 0 : -1)!);
    }

    const network: StreetNetwork = { junctionCount: used.length, segments, restrictions };
    const turningPlaces = [...this.turningPlaces].flatMap((id) => junctionIds.get(id) ?? []);
    if (turningPlaces.length > 0) network.turningPlaces = turningPlaces;
    return { network, droppedTurns };
  }

  private isPath(arcs: number[]): boolean {
    const ends = arcs.map((arc) => {
      const { from, to } = this.segments[segmentIdOf(arc)];
      return isReversed(arc) ? [to, from] : [from, to];
    });
    return arcs.every(
      (arc, at) =>
        !this.removed.has(segmentIdOf(arc)) && (at === 0 || ends[at - 1][1] === ends[at][0]),
    );
  }

  private isNewlyBarred(arc: number): boolean {
    const against = isReversed(arc) ? 'forward' : 'backward';
    const id = segmentIdOf(arc);
    return (
      this.segments[id].direction === against && this.original.segments[id]?.direction !== against
    );
  }

  private split({ line: id, position, offsetM }: NearLine): Junction {
    const segment = this.segments[id];
    const { coordinates } = segment;
    let [next, passedM] = [1, distanceM(coordinates[0], coordinates[1])];
    for (; passedM < offsetM && next < coordinates.length - 1; next++)
      passedM += distanceM(coordinates[next], coordinates[next + 1]);
    const junction = this.addJunction(position);
    const offcut = this.segments.length;
    const [before, after] = [coordinates.slice(0, next), coordinates.slice(next)];
    // A vertex right beside the cut would make an edge with no direction to speak of.
    if (before.length > 1 && distanceM(before.at(-1)!, position) < SAME_PLACE_M) before.pop();
    if (after.length > 1 && distanceM(after[0], position) < SAME_PLACE_M) after.shift();
    this.segments[id] = { ...segment, to: junction.id, ...drawn([...before, position]) };
    this.segments.push({
      ...segment,
      id: offcut,
      from: junction.id,
      ...drawn([position, ...after]),
    });
    this.offcuts.set(id, [...(this.offcuts.get(id) ?? []), offcut]);
    this.restrictions = this.restrictions.map((each) => afterSplit(each, id, offcut));
    return junction;
  }
}

function drawn(line: Position[]): Pick<Segment, 'coordinates' | 'lengthM'> {
  const coordinates = line.length > 2 ? withoutRepeats(line) : line;
  return { coordinates, lengthM: lineLengthM(coordinates) };
}

/** Of its first and last street, a restriction keeps only the piece next to the turn. */
function afterSplit({ kind, arcs }: TurnRestriction, id: number, offcut: number): TurnRestriction {
  const pieces = arcs.flatMap((arc, at) => {
    if (segmentIdOf(arc) !== id) return [arc];
    const both = isReversed(arc) ? [arcOf(offcut, true), arc] : [arc, arcOf(offcut, false)];
    if (at === 0) return [both[1]];
    return at === arcs.length - 1 ? [both[0]] : both;
  });
  return { kind, arcs: pieces };
}
