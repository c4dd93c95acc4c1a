export const UNKNOWN = -1;

const FIRST_ROW_SLOTS = 16;
/** Entries before this stay empty: they are the row of every place that has none of its own. */
const FIRST_FREE = 2;

/**
 * A number for each of some pairs of places, in bounded memory: when it is full, it forgets everything.
 * Each `from` has a hash table of its own, so the lookups of a local search stay close together.
 */
export class PairCache {
  /** Rows of slots, each slot being `to + 1` (0 while empty) and then the value. */
  private readonly pool: Float64Array;
  private readonly rowStart: Int32Array;
  /** The row's number of slots, a power of two, less one. */
  private readonly rowMask: Int32Array;
  private readonly rowSize: Int32Array;
  private used = FIRST_FREE;

  constructor(placeCount: number, slots: number) {
    this.pool = new Float64Array(FIRST_FREE + 2 * Math.max(slots, FIRST_ROW_SLOTS));
    this.rowStart = new Int32Array(placeCount);
    this.rowMask = new Int32Array(placeCount);
    this.rowSize = new Int32Array(placeCount);
  }

  get(from: number, to: number): number {
    const at = this.find(from, to);
    return this.pool[at] === 0 ? UNKNOWN : this.pool[at + 1];
  }

  set(from: number, to: number, value: number): void {
    if (3 * this.rowSize[from] >= 2 * this.rowMask[from]) this.growRow(from);
    const at = this.find(from, to);
    if (this.pool[at] === 0) this.rowSize[from]++;
    this.pool[at] = to + 1;
    this.pool[at + 1] = value;
  }

  /** Where the pair is, or else the empty slot where it belongs. */
  private find(from: number, to: number): number {
    const { pool } = this;
    const start = this.rowStart[from];
    const mask = this.rowMask[from];
    for (let slot = (Math.imul(to, 0x9e3779b1) >>> 10) & mask; ; slot = (slot + 1) & mask) {
      const key = pool[start + 2 * slot];
      if (key === to + 1 || key === 0) return start + 2 * slot;
    }
  }

  private growRow(from: number): void {
    const { pool } = this;
    const oldStart = this.rowStart[from];
    const oldSlots = this.rowMask[from] + 1;
    const slots = Math.max(FIRST_ROW_SLOTS, 2 * oldSlots);
    if (this.used + 2 * slots > pool.length) {
      this.clear();
      return this.growRow(from);
    }
    this.rowStart[from] = this.used;
    this.rowMask[from] = slots - 1;
    this.used += 2 * slots;
    for (let old = oldStart; old < oldStart + 2 * oldSlots; old += 2) {
      if (pool[old] === 0) continue;
      const at = this.find(from, pool[old] - 1);
      pool[at] = pool[old];
      pool[at + 1] = pool[old + 1];
    }
  }

  private clear(): void {
    this.pool.fill(0, 0, this.used);
    this.rowStart.fill(0);
    this.rowMask.fill(0);
    this.rowSize.fill(0);
    this.used = FIRST_FREE;
  }
}
