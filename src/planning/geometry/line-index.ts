import Flatbush from 'flatbush';
import { boundingBox, boxAround, type Box } from '../../streets/geometry/geodesy.js';
import { nearestPoint, type LinePoint } from '../../streets/geometry/lines.js';
import type { Position, StreetNetwork } from '../../streets/network.js';
import { perNetwork } from './per-network.js';

export interface NearLine extends LinePoint {
  /** The line's index; in a street index, the segment id. */
  line: number;
  distanceM: number;
}

/** Finds the lines near a place. */
export class LineIndex {
  private readonly boxes?: Flatbush;

  constructor(private readonly lines: Position[][]) {
    if (lines.length === 0) return;
    this.boxes = new Flatbush(lines.length);
    for (const line of lines) this.boxes.add(...boundingBox([line]));
    this.boxes.finish();
  }

  /** The lines whose bounding boxes meet `box`. */
  inBox(box: Box): number[] {
    return this.boxes?.search(...box) ?? [];
  }

  /** The nearest point of each line within `radiusM`, nearest first. */
  near(position: Position, radiusM: number): NearLine[] {
    const found: NearLine[] = [];
    for (const line of this.inBox(boxAround(position, radiusM))) {
      const point = nearestPoint(this.lines[line], position);
      if (point.distanceM <= radiusM) found.push({ line, ...point });
    }
    return found.sort((a, b) => a.distanceM - b.distanceM || a.line - b.line);
  }
}

export const streetIndex = perNetwork(
  ({ segments }: StreetNetwork) => new LineIndex(segments.map((segment) => segment.coordinates)),
);
