import { LuDecomposition } from './lu-decomposition.js';
import { NEGLIGIBLE, SparseMatrix, withRoom, type SparseVector } from './sparse.js';

/**
 * Solves equations with the basis matrix B, in time that follows the nonzeros met and not the size of B.
 * B is held as L·U times one update per column replaced since (the product form).
 */
export class BasisInverse {
  readonly lu = new LuDecomposition();
  /** Entries read so far: a measure of effort that is the same in every run. */
  work = 0;
  /** The part of `work` that went into updates since the last decomposition. */
  updateWork = 0;
  private readonly lowerRows = new SparseMatrix();
  private readonly upperColumns = new SparseMatrix();
  private size = 0;
  /** The vector being solved, by elimination step, and a bit for each step that may be nonzero. */
  private values = new Float64Array(0);
  private marks = new Int32Array(0);

  /** Per update: the new column in terms of the old basis, but for its entry at the replaced position. */
  private readonly updates = new SparseMatrix();
  private updatePosition = new Int32Array(0);
  private updatePivot = new Float64Array(0);
  /** The update entries of each position, chained from newest to oldest. */
  private newestEntry = new Int32Array(0);
  private olderEntry = new Int32Array(0);
  private updateOfEntry = new Int32Array(0);
  private updateSums = new Float64Array(0);

  get updateCount(): number {
    return this.updates.lineCount;
  }

  get factorEntryCount(): number {
    return this.size + this.lowerRows.entryCount + this.upperColumns.entryCount;
  }

  /** Returns false when B is singular; `lu` then tells which rows and columns are left over. */
  decompose(columns: SparseMatrix): boolean {
    if (!this.lu.decompose(columns)) return false;
    const size = (this.size = columns.lineCount);
    this.lowerRows.transposeFrom(this.lu.lowerColumns, size);
    this.upperColumns.transposeFrom(this.lu.upperRows, size);
    this.values = withRoom(this.values, size);
    this.marks = withRoom(this.marks, (size >> 5) + 1);
    this.newestEntry = withRoom(this.newestEntry, size).fill(-1);
    this.updates.clear();
    this.updateWork = 0;
    this.work += 10 * this.factorEntryCount;
    return true;
  }

  /** Replaces the column at `position` by one for which `solve` gave `solved`. */
  replaceColumn(position: number, solved: SparseVector): void {
    const { updates } = this;
    const update = updates.lineCount;
    this.olderEntry = withRoom(this.olderEntry, updates.entryCount + solved.count);
    this.updateOfEntry = withRoom(this.updateOfEntry, updates.entryCount + solved.count);
    this.updateSums = withRoom(this.updateSums, update + 1);
    this.updatePosition = withRoom(this.updatePosition, update + 1);
    this.updatePivot = withRoom(this.updatePivot, update + 1);
    for (let at = 0; at < solved.count; at++) {
      const index = solved.indices[at];
      if (index === position || Math.abs(solved.values[index]) <= NEGLIGIBLE) continue;
      this.olderEntry[updates.entryCount] = this.newestEntry[index];
      this.updateOfEntry[updates.entryCount] = update;
      this.newestEntry[index] = updates.entryCount;
      updates.push(index, solved.values[index]);
    }
    updates.endLine();
    this.updatePosition[update] = position;
    this.updatePivot[update] = solved.values[position];
  }

  /** Takes back all but the first `count` updates. */
  undoUpdates(count: number): void {
    const { updates } = this;
    while (updates.entryCount > updates.start[count]) {
      const entry = --updates.entryCount;
      this.newestEntry[updates.index[entry]] = this.olderEntry[entry];
    }
    updates.lineCount = count;
  }

  /** Turns b, by row, into x with B·x = b, by basis position. */
  solve(vector: SparseVector): void {
    const { lu, updates, updatePosition } = this;
    this.load(vector, lu.stepOfRow);
    this.substituteUpwards(lu.lowerColumns, null);
    this.substituteDownwards(this.upperColumns, lu.pivotValue, vector, lu.pivotColumn);
    const { values } = vector;
    let work = updates.lineCount;
    for (let update = 0; update < updates.lineCount; update++) {
      const position = updatePosition[update];
      if (Math.abs(values[position]) <= NEGLIGIBLE) continue;
      values[position] /= this.updatePivot[update];
      vector.addLine(updates, update, -values[position]);
      work += updates.start[update + 1] - updates.start[update];
    }
    this.work += work;
    this.updateWork += work;
  }

  /** Turns c, by basis position, into y with y·B = c, by row. */
  solveTransposed(vector: SparseVector): void {
    const { lu, updateSums, updatePosition, updateCount } = this;
    const { values, indices } = vector;
    updateSums.fill(0, 0, updateCount);
    for (let at = 0; at < vector.count; at++)
      this.addToSums(indices[at], values[indices[at]], updateCount);
    for (let update = updateCount - 1; update >= 0; update--) {
      const position = updatePosition[update];
      if (values[position] === 0 && updateSums[update] === 0) continue;
      const change =
        (values[position] - updateSums[update]) / this.updatePivot[update] - values[position];
      if (change === 0) continue;
      vector.add(position, change);
      this.addToSums(position, change, update);
    }
    this.load(vector, lu.stepOfColumn);
    this.substituteUpwards(lu.upperRows, lu.pivotValue);
    this.substituteDownwards(this.lowerRows, null, vector, lu.pivotRow);
  }

  /** Keeps each earlier update's dot product with the vector current as one entry changes. */
  private addToSums(position: number, change: number, beforeUpdate: number): void {
    const { olderEntry, updateOfEntry, updateSums } = this;
    const { value } = this.updates;
    for (let entry = this.newestEntry[position]; entry >= 0; entry = olderEntry[entry]) {
      if (updateOfEntry[entry] < beforeUpdate)
        updateSums[updateOfEntry[entry]] += change * value[entry];
    }
  }

  private load(vector: SparseVector, stepOf: Int32Array): void {
    for (let at = 0; at < vector.count; at++) {
      const step = stepOf[vector.indices[at]];
      this.values[step] = vector.values[vector.indices[at]];
      this.marks[step >> 5] |= 1 << step;
    }
    vector.clear();
  }

  /** Solves with a triangular factor whose lines point to later steps. */
  private substituteUpwards(
    { start, index, value }: SparseMatrix,
    diagonal: Float64Array | null,
  ): void {
    const { values, marks } = this;
    let work = this.size >> 6;
    for (let word = 0, last = this.size >> 5; word <= last; word++) {
      for (let open = marks[word]; open !== 0;) {
        const bit = 31 - Math.clz32(open & -open);
        const step = (word << 5) | bit;
        if (Math.abs(values[step]) > NEGLIGIBLE) {
          const solved = diagonal ? (values[step] /= diagonal[step]) : values[step];
          const end = start[step + 1];
          for (let at = start[step]; at < end; at++) {
            values[index[at]] -= solved * value[at];
            marks[index[at] >> 5] |= 1 << index[at];
          }
          work += 2 + end - start[step];
        }
        open = marks[word] & (-2 << bit);
      }
    }
    this.work += work;
  }

  /** Solves with a factor whose lines point to earlier steps, and moves the answer to `result`. */
  private substituteDownwards(
    { start, index, value }: SparseMatrix,
    diagonal: Float64Array | null,
    result: SparseVector,
    indexOfStep: Int32Array,
  ): void {
    const { values, marks } = this;
    let work = 0;
    for (let word = this.size >> 5; word >= 0; word--) {
      while (marks[word] !== 0) {
        const bit = 31 - Math.clz32(marks[word]);
        const step = (word << 5) | bit;
        marks[word] ^= 1 << bit;
        const solved = diagonal ? values[step] / diagonal[step] : values[step];
        values[step] = 0;
        if (Math.abs(solved) <= NEGLIGIBLE) continue;
        result.add(indexOfStep[step], solved);
        const end = start[step + 1];
        for (let at = start[step]; at < end; at++) {
          values[index[at]] -= solved * value[at];
          marks[index[at] >> 5] |= 1 << index[at];
        }
        work += 4 + end - start[step];
      }
    }
    this.work += work;
  }
}
