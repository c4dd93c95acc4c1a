/** Numbers distinct pairs of 32-bit integers from 0. A Map holds too few keys, at far more memory. */
export class PairIndex {
  size = 0;
  /** Open addressing: a pair's number plus 1, or 0 where the slot is free. */
  private readonly slots: Int32Array;
  private readonly pairs: Int32Array;

  constructor(capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * capacity + 2)));
    this.pairs = new Int32Array(2 * capacity);
  }

  /** The pair's number, or -1. */
  find(first: number, second: number): number {
    return this.slots[this.slotOf(first | 0, second | 0)] - 1;
  }

  /** The pair's number, which is new if the pair is. */
  add(first: number, second: number): number {
    const slot = this.slotOf(first | 0, second | 0);
    if (this.slots[slot] === 0) {
      this.pairs[2 * this.size] = first;
      this.pairs[2 * this.size + 1] = second;
      this.slots[slot] = ++this.size;
    }
    return this.slots[slot] - 1;
  }

  private slotOf(first: number, second: number): number {
    const { slots, pairs } = this;
    const mask = slots.length - 1;
    let hash = Math.imul(first, 0x9e3779b1) ^ Math.imul(second, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15), 0x735a2d97);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const pair = 2 * (slots[slot] - 1);
      if (pair < 0 || (pairs[pair] === first && pairs[pair + 1] === second)) return slot;
    }
  }
}
