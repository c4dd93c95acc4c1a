import Flatbush from 'flatbush';
import { InputError } from '../../common/input-error.js';
import type { Box } from '../geometry/geodesy.js';
import type { Position } from '../network.js';
import type { Piece } from './draft.js';

/** A real map finds a handful of neighbours for each item; a heap of lines finds all of them. */
const MATCHES_PER_ITEM = 60;
const SPARE_MATCHES = 3_000_000;

/** A spatial index that refuses a file rather than take quadratic time over it. */
export class BoxIndex {
  private readonly tree: Flatbush;
  private matchesLeft: number;

  constructor(count: number, boxOf: (item: number) => Box) {
    this.tree = new Flatbush(count);
    for (let item = 0; item < count; item++) this.tree.add(...boxOf(item));
    this.tree.finish();
    this.matchesLeft = SPARE_MATCHES + MATCHES_PER_ITEM * count;
  }

  search(box: Box): number[] {
    const matches = this.tree.search(box[0], box[1], box[2], box[3]);
    if ((this.matchesLeft -= matches.length) >= 0) return matches;
    throw new InputError(
      'limit_exceeded',
      'Too many lines lie on top of each other for a street map; check the layer, its crs and snapM.',
    );
  }
}

/** All edges of all pieces. Item `i` is the edge from vertex `edgeOf[i]` of piece `pieceOf[i]`. */
export class EdgeIndex {
  readonly count: number;
  readonly pieceOf: Int32Array;
  readonly edgeOf: Int32Array;
  readonly boxes: BoxIndex;

  constructor(private readonly pieces: Piece[]) {
    this.count = pieces.reduce((sum, piece) => sum + piece.coordinates.length - 1, 0);
    this.pieceOf = new Int32Array(this.count);
    this.edgeOf = new Int32Array(this.count);
    let item = 0;
    pieces.forEach(({ coordinates }, piece) => {
      for (let edge = 0; edge < coordinates.length - 1; edge++, item++) {
        this.pieceOf[item] = piece;
        this.edgeOf[item] = edge;
      }
    });
    this.boxes = new BoxIndex(this.count, (edge) => this.boxOf(edge));
  }

  start(item: number): Position {
    return this.pieces[this.pieceOf[item]].coordinates[this.edgeOf[item]];
  }

  end(item: number): Position {
    return this.pieces[this.pieceOf[item]].coordinates[this.edgeOf[item] + 1];
  }

  boxOf(item: number): Box {
    const [a, b] = [this.start(item), this.end(item)];
    return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])];
  }
}
