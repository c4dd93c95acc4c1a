import { enforceLimit } from '../limits.js';
import { PairIndex } from '../pair-index.js';
import type { StreetLine } from '../street.js';
import { Draft, partOf } from './draft.js';

/** The vertices of all lines in order, numbered so that those which are the same are equal. */
export interface Vertices {
  count: number;
  numbers: ArrayLike<number>;
}

/** About a centimetre. */
const UNITS_PER_DEGREE = 1e7;

export function verticesByPosition(lines: StreetLine[]): Vertices {
  const total = lines.reduce((sum, line) => sum + line.coordinates.length, 0);
  const index = new PairIndex(total);
  const numbers = new Int32Array(total);
  let at = 0;
  for (const { coordinates } of lines) {
    for (const position of coordinates) {
      const x = Math.round(position[0] * UNITS_PER_DEGREE);
      numbers[at++] = index.add(x, Math.round(position[1] * UNITS_PER_DEGREE));
    }
  }
  return { count: index.size, numbers };
}

/**
 * A junction is a vertex where a line ends or more than two different edges meet. Lines that run
 * together are thus cut only where they part, which leaves whole duplicates to merge.
 */
function findJunctions(lines: StreetLine[], { count, numbers }: Vertices): Uint8Array {
  const isJunction = new Uint8Array(count);
  const neighbours = new Int32Array(2 * count).fill(-1);
  const link = (vertex: number, other: number): void => {
    if (neighbours[2 * vertex] === other || neighbours[2 * vertex + 1] === other) return;
    if (neighbours[2 * vertex] < 0) neighbours[2 * vertex] = other;
    else if (neighbours[2 * vertex + 1] < 0) neighbours[2 * vertex + 1] = other;
    else isJunction[vertex] = 1;
  };
  let first = 0;
  for (const { coordinates } of lines) {
    const last = first + coordinates.length - 1;
    isJunction[numbers[first]] = isJunction[numbers[last]] = 1;
    for (let at = first; at < last; at++) {
      if (numbers[at] === numbers[at + 1]) continue;
      link(numbers[at], numbers[at + 1]);
      link(numbers[at + 1], numbers[at]);
    }
    first = last + 1;
  }
  return isJunction;
}

export interface Noding {
  draft: Draft;
  /** -1 for a vertex that is no junction. */
  junctionOfVertex: Int32Array;
  /** Junction → how many lines were cut there. */
  cutsAt: Map<number, number>;
}

/** Cuts the lines where they share a vertex, and at `extraJunctions`. */
export function cutAtSharedVertices(
  lines: StreetLine[],
  vertices: Vertices,
  extraJunctions: number[] = [],
): Noding {
  const isJunction = findJunctions(lines, vertices);
  for (const vertex of extraJunctions) isJunction[vertex] = 1;
  const draft = new Draft();
  const junctionOfVertex = new Int32Array(vertices.count).fill(-1);
  const cutsAt = new Map<number, number>();
  let offset = 0;
  for (const line of lines) {
    const { coordinates } = line;
    const last = coordinates.length - 1;
    let start = 0;
    let from = -1;
    for (let at = 0; at <= last; at++) {
      const vertex = vertices.numbers[offset + at];
      if (!isJunction[vertex]) continue;
      if (junctionOfVertex[vertex] < 0)
        junctionOfVertex[vertex] = draft.addJunction(coordinates[at]);
      const to = junctionOfVertex[vertex];
      // Two vertices a few millimetres apart are the same one, and no loop.
      if (at > 0 && (to !== from || at > start + 1)) {
        const part = start === 0 && at === last ? coordinates : coordinates.slice(start, at + 1);
        const piece = partOf(line, part, start === 0, at === last);
        [piece.from, piece.to] = [from, to];
        [part[0], part[part.length - 1]] = [draft.positions[from], draft.positions[to]];
        enforceLimit('segments', draft.pieces.push(piece));
        if (at < last) cutsAt.set(to, (cutsAt.get(to) ?? 0) + 1);
      }
      [start, from] = [at, to];
    }
    offset += coordinates.length;
  }
  return { draft, junctionOfVertex, cutsAt };
}
