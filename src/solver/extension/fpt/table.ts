import { TooLargeError } from '../problem.js';

/** The label of an entry that has not been reached. Its weight is Infinity. */
export const NO_LABEL = 0;
/** Stands for a port in the label of a set whose cycles are all closed. */
export const CLOSED = -1;

export const SLOT_BYTES = 4;
export const LABEL_BYTES = 14;
export const MAX_TABLE_BYTES = 2 ** 30;

/**
 * The entries [S, u, v]: the visited set, and the first and last port of the cycle that is still open. An
 * entry holds a label: a weight, a port and the label before it. Once a round is over its labels never
 * change, so a chain of them is a solution with no more arcs than that round allows.
 */
export class Table {
  /** Label → its weight, the label before it, and its port. */
  weight = new Float64Array(1024).fill(Infinity, NO_LABEL, NO_LABEL + 1);
  private previous = new Int32Array(1024);
  private port = new Int16Array(1024);
  labelCount = 1;
  /** The labels from this one on belong to the round under way. */
  roundStart = 1;
  /** `slots[row + v]` is the label of [S, u, v]. Row 0 stays empty and stands for every row not yet made. */
  slots: Int32Array;
  private slotCount: number;
  private readonly rows: Int32Array;
  /** Set → the label with all its cycles closed. */
  readonly closed: Int32Array;
  /** Set → the newest of its labels, which tells whether a round has changed it. */
  readonly newest: Int32Array;

  constructor(
    setCount: number,
    private readonly portCount: number,
  ) {
    this.rows = new Int32Array(setCount * portCount);
    this.closed = new Int32Array(setCount);
    this.newest = new Int32Array(setCount);
    this.slots = new Int32Array(64 * portCount);
    this.slotCount = portCount;
  }

  rowOf(set: number, first: number): number {
    return this.rows[set * this.portCount + first];
  }

  /** Keeps the weight if it beats that of [set, first, last]. */
  offer(set: number, first: number, last: number, weight: number, previous: number): void {
    const row = this.rowOf(set, first) || this.addRow(set, first);
    const label = this.slots[row + last];
    if (weight < this.weight[label]) {
      this.slots[row + last] = this.write(label, set, last, weight, previous);
    }
  }

  offerClosed(set: number, weight: number, previous: number): void {
    const label = this.closed[set];
    if (weight < this.weight[label]) {
      this.closed[set] = this.write(label, set, CLOSED, weight, previous);
    }
  }

  /** The cycles of ports that lead to a closed label. */
  cyclesOf(closedLabel: number): number[][] {
    const cycles: number[][] = [];
    for (let label = closedLabel; label !== NO_LABEL; label = this.previous[label]) {
      if (this.port[label] === CLOSED) cycles.unshift([]);
      else cycles[0].unshift(this.port[label]);
    }
    return cycles;
  }

  /** A label of this round is improved only before anything follows it, so it can be overwritten. */
  private write(old: number, set: number, port: number, weight: number, previous: number): number {
    const label = old >= this.roundStart ? old : (this.newest[set] = this.addLabel());
    this.weight[label] = weight;
    this.previous[label] = previous;
    this.port[label] = port;
    return label;
  }

  private addLabel(): number {
    if (this.labelCount === this.weight.length) {
      this.checkMemory();
      const length = Math.ceil(1.5 * this.labelCount);
      this.weight = copyInto(new Float64Array(length), this.weight);
      this.previous = copyInto(new Int32Array(length), this.previous);
      this.port = copyInto(new Int16Array(length), this.port);
    }
    return this.labelCount++;
  }

  private addRow(set: number, first: number): number {
    if (this.slotCount + this.portCount > this.slots.length) {
      this.checkMemory();
      this.slots = copyInto(new Int32Array(Math.ceil(1.5 * this.slots.length)), this.slots);
    }
    const row = (this.rows[set * this.portCount + first] = this.slotCount);
    this.slotCount += this.portCount;
    return row;
  }

  private checkMemory(): void {
    const bytes = this.slotCount * SLOT_BYTES + this.labelCount * LABEL_BYTES;
    if (bytes > MAX_TABLE_BYTES)
      throw new TooLargeError('the table of the fpt method outgrew 1 GB');
  }
}

function copyInto<List extends Float64Array | Int32Array | Int16Array>(to: List, from: List): List {
  to.set(from);
  return to;
}
