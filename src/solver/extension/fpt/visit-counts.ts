import { NO_COMPONENT, type BlackGrayGraph, type Port } from './black-gray.js';

/** One component's digit in the number of a visit set. It is 0 until the component is visited. */
interface Digit {
  stride: number;
  /** The number of ways to have visited some of the component's pairs. */
  pairStates: number;
  /** 1 when the component has a balanced copy, so that it can be visited without any of its pairs. */
  offset: number;
}

export const USED_UP = -1;

/**
 * Numbers the sets of visited copies, which index the table. The paper fills a new table for each
 * visit-count function. But what may follow a set of copies depends only on how often it holds each
 * imbalanced pair and on which components it touches, so all the functions can share one table. A visit
 * never lowers the number. Set 0 is empty, and the last has every pair and every component.
 */
export class VisitSets {
  /** At most 3 per imbalanced pair times 2 per balanced component. It may be far too many to use. */
  readonly count: number = 1;
  private readonly ports: Port[];
  private readonly digits: Digit[];
  /** Port → the place value of its pair within its component's digit. */
  private readonly pairStride: number[];

  constructor({ ports, componentCount }: BlackGrayGraph) {
    this.ports = ports;
    this.digits = Array.from({ length: componentCount }, () => ({
      stride: 0,
      pairStates: 1,
      offset: 0,
    }));
    this.pairStride = ports.map(({ component, pairCount, isMirror }) => {
      if (component === NO_COMPONENT) return 0;
      const digit = this.digits[component];
      if (!isMirror) digit.pairStates *= pairCount + 1;
      if (pairCount === 0) digit.offset = 1;
      return digit.pairStates / (pairCount + 1);
    });
    for (const digit of this.digits) {
      digit.stride = this.count;
      this.count *= digit.pairStates + digit.offset;
    }
  }

  touches(set: number, component: number): boolean {
    return component !== NO_COMPONENT && this.digitOf(set, component) > 0;
  }

  isBalanced(component: number): boolean {
    return component !== NO_COMPONENT && this.digits[component].pairStates === 1;
  }

  /** How many more visits to a port's pair the set needs. */
  pairsLeft(set: number, port: number): number {
    const { component, pairCount } = this.ports[port];
    if (pairCount === 0) return 0;
    const pairs = Math.max(0, this.digitOf(set, component) - this.digits[component].offset);
    return pairCount - (Math.floor(pairs / this.pairStride[port]) % (pairCount + 1));
  }

  /** The set after one more visit to a port, or `USED_UP`. */
  after(set: number, port: number): number {
    const { component, pairCount } = this.ports[port];
    if (component === NO_COMPONENT) return set;
    const { stride, offset } = this.digits[component];
    const touched = this.touches(set, component) ? set : set + offset * stride;
    if (pairCount === 0) return touched;
    return this.pairsLeft(set, port) > 0 ? touched + this.pairStride[port] * stride : USED_UP;
  }

  /** The share of all sets that hold a visit to a port, or could. */
  shareWith(port: number): number {
    const { component, pairCount } = this.ports[port];
    if (component === NO_COMPONENT) return 1;
    const { pairStates, offset } = this.digits[component];
    const touched = 1 - offset / (pairStates + offset);
    return pairCount === 0 ? touched : (touched * pairCount) / (pairCount + 1);
  }

  private digitOf(set: number, component: number): number {
    const { stride, pairStates, offset } = this.digits[component];
    return Math.floor(set / stride) % (pairStates + offset);
  }
}
