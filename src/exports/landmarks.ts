import type { Tour } from '../planning/plan.js';
import type { Position } from '../streets/network.js';
import { endOf, junctionKey, startOf } from './steps.js';

export interface Landmark {
  kind: 'start' | 'refill' | 'end';
  name: string;
  position: Position;
}

/** The start, each refill, and the end where it is not the start. */
export function landmarksOf({ vehicle, steps }: Tour): Landmark[] {
  if (steps.length === 0) return [];
  const [start, end] = [startOf(steps[0]), endOf(steps[steps.length - 1])];
  const landmarks: Landmark[] = [{ kind: 'start', name: `${vehicle} start`, position: start }];
  for (const [index, step] of steps.filter(({ stop }) => stop).entries()) {
    landmarks.push({
      kind: 'refill',
      name: `${vehicle} refill ${index + 1}`,
      position: endOf(step),
    });
  }
  if (junctionKey(end) !== junctionKey(start)) {
    landmarks.push({ kind: 'end', name: `${vehicle} end`, position: end });
  }
  return landmarks;
}
