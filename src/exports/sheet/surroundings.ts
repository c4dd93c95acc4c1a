import Flatbush from 'flatbush';
import { boundingBox, type Box } from '../../streets/geodesy.js';
import type { Step, Tour } from '../../planning/plan.js';

/** The background of the maps. A plan has no network, but its tours cover the streets that matter. */
export class Surroundings {
  private readonly streets: Step[];
  private readonly index?: Flatbush;

  constructor(tours: Tour[]) {
    const bySegment = new Map<number, Step>();
    for (const { steps } of tours) for (const step of steps) bySegment.set(step.segmentId, step);
    this.streets = [...bySegment.values()];
    if (this.streets.length === 0) return;
    this.index = new Flatbush(this.streets.length);
    for (const street of this.streets) this.index.add(...boundingBox([street.coordinates]));
    this.index.finish();
  }

  within(box: Box): Step[] {
    return (this.index?.search(...box) ?? []).map((found) => this.streets[found]);
  }
}
