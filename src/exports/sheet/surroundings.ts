import Flatbush from 'flatbush';
import type { Step, Tour } from '../../planning/plan.js';
import { boundingBox, type Box } from '../../streets/geometry/geodesy.js';

/** The background of the maps. A plan has no network, but its tours cover the streets that matter. */
export class Surroundings {
  /** The most often driven first, which tends to put main roads first. */
  private readonly streets: Step[];
  private readonly index?: Flatbush;

  constructor(tours: Tour[]) {
    const bySegment = new Map<number, { step: Step; drives: number }>();
    for (const step of tours.flatMap(({ steps }) => steps)) {
      const drives = (bySegment.get(step.segmentId)?.drives ?? 0) + 1;
      bySegment.set(step.segmentId, { step, drives });
    }
    const busiestFirst = [...bySegment.values()].sort((a, b) => b.drives - a.drives);
    this.streets = busiestFirst.map(({ step }) => step);
    if (this.streets.length === 0) return;
    this.index = new Flatbush(this.streets.length);
    for (const street of this.streets) this.index.add(...boundingBox([street.coordinates]));
    this.index.finish();
  }

  busiestWithin(box: Box, count: number): Step[] {
    const ranks = Int32Array.from(this.index?.search(...box) ?? []).sort();
    return Array.from(ranks.subarray(0, count), (rank) => this.streets[rank]);
  }
}
