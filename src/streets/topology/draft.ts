import { groupByKey, type Adjacency } from '../../solver/graph/adjacency.js';
import { UnionFind } from '../../solver/graph/union-find.js';
import { lineLengthM, withoutRepeats } from '../geometry/geodesy.js';
import { enforceHeapRoom, enforceLimit } from '../limits.js';
import type { Position } from '../network.js';
import type { StreetLine } from '../street.js';

/** Lines this near each other were meant to touch, and differ only by rounding. */
export const TOUCH_M = 0.25;

/** A stretch of a line between two junctions. End `2i` is the start of piece `i`, `2i + 1` its end. */
export interface Piece extends StreetLine {
  from: number;
  to: number;
}

/** A place on a piece: `share` of the way along the edge that starts at vertex `edge`. */
export interface Cut {
  piece: number;
  edge: number;
  share: number;
  junction: number;
}

/** The network while it is being repaired. Junctions that fall out of use keep their numbers. */
export class Draft {
  pieces: Piece[] = [];
  readonly positions: Position[] = [];

  addJunction(position: Position): number {
    return this.positions.push(position) - 1;
  }

  junctionAt(end: number): number {
    const piece = this.pieces[end >> 1];
    return end & 1 ? piece.to : piece.from;
  }

  levelAt(end: number): number {
    const piece = this.pieces[end >> 1];
    return end & 1 ? piece.toLevel : piece.fromLevel;
  }

  /** Moves an end to another junction at the same position. */
  reattach(end: number, junction: number): void {
    this.pieces[end >> 1][end & 1 ? 'to' : 'from'] = junction;
  }

  endsByJunction(): Adjacency {
    const junctions = new Int32Array(2 * this.pieces.length).map((_, end) => this.junctionAt(end));
    return groupByKey(this.positions.length, junctions);
  }

  /** Junctions that streets connect, whatever their direction. */
  components(): UnionFind {
    const components = new UnionFind(this.positions.length);
    for (const { from, to } of this.pieces) components.union(from, to);
    return components;
  }

  /** Moves each end to the junction that `replace` gives, and drops what shrinks to nothing. */
  moveEnds(replace: (junction: number) => number): void {
    this.pieces = this.pieces.filter((piece) => {
      piece.from = replace(piece.from);
      piece.to = replace(piece.to);
      const [first, last] = [this.positions[piece.from], this.positions[piece.to]];
      if (piece.coordinates[0] === first && piece.coordinates.at(-1) === last) return true;
      piece.coordinates = withoutRepeats([first, ...piece.coordinates.slice(1, -1), last]);
      if (piece.from === piece.to) return lineLengthM(piece.coordinates) > 2 * TOUCH_M;
      if (piece.coordinates.length === 1) piece.coordinates.push(last);
      return true;
    });
  }

  /** Splits pieces. Cuts that all but coincide with each other or an end become one junction. */
  cut(cuts: Cut[]): void {
    enforceLimit('segments', this.pieces.length + cuts.length);
    enforceHeapRoom();
    cuts.sort((a, b) => a.piece - b.piece || a.edge - b.edge || a.share - b.share);
    const same = new UnionFind(this.positions.length);
    let next = 0;
    this.pieces = this.pieces.flatMap((piece, index) => {
      const first = next;
      while (cuts[next]?.piece === index) next++;
      if (next === first) return piece;
      return this.split(piece, cuts.slice(first, next)).filter((part) => {
        const isSliver = lineLengthM(part.coordinates) <= TOUCH_M;
        if (isSliver) same.union(part.from, part.to);
        return !isSliver;
      });
    });
    this.moveEnds((junction) => same.find(junction));
  }

  private split(piece: Piece, cuts: Cut[]): Piece[] {
    const last = { edge: piece.coordinates.length - 2, junction: piece.to };
    let previous = { edge: 0, junction: piece.from };
    return [...cuts, last].map((cut, at) => {
      const coordinates = withoutRepeats([
        this.positions[previous.junction],
        ...piece.coordinates.slice(previous.edge + 1, cut.edge + 1),
        this.positions[cut.junction],
      ]);
      const part = partOf(piece, coordinates, at === 0, cut === last);
      part.from = previous.junction;
      part.to = cut.junction;
      previous = cut;
      return part;
    });
  }
}

/** A line that changes level is taken to be on the ground, or nearest to it, between its ends. */
export function innerLevel({ fromLevel, toLevel }: StreetLine): number {
  return Math.abs(fromLevel) < Math.abs(toLevel) ? fromLevel : toLevel;
}

/** A stretch of `line`, not yet attached to its junctions. */
export function partOf(
  line: StreetLine,
  coordinates: Position[],
  isFirst: boolean,
  isLast: boolean,
): Piece {
  return {
    street: line.street,
    coordinates,
    fromLevel: isFirst ? line.fromLevel : innerLevel(line),
    toLevel: isLast ? line.toLevel : innerLevel(line),
    from: -1,
    to: -1,
  };
}
