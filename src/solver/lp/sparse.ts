/** Anything smaller is rounding noise. */
export const NEGLIGIBLE = 1e-11;

/** A dense array that knows which entries were written, so that reading and clearing skip the rest. */
export class SparseVector {
  readonly values: Float64Array;
  /** The first `count` are the written entries. */
  readonly indices: Int32Array;
  count = 0;
  private readonly isListed: Uint8Array;

  constructor(length: number) {
    this.values = new Float64Array(length);
    this.indices = new Int32Array(length + 1);
    this.isListed = new Uint8Array(length);
  }

  add(index: number, amount: number): void {
    this.values[index] += amount;
    // Writing every time and counting only new entries avoids a branch that cannot be predicted.
    this.indices[this.count] = index;
    this.count += 1 - this.isListed[index];
    this.isListed[index] = 1;
  }

  /** `add` for each entry of a line, times `factor`. This is the simplex method's hottest loop. */
  addLine({ start, index, value }: SparseMatrix, line: number, factor: number): void {
    const { values, indices, isListed } = this;
    let { count } = this;
    for (let at = start[line], end = start[line + 1]; at < end; at++) {
      const entry = index[at];
      values[entry] += factor * value[at];
      indices[count] = entry;
      count += 1 - isListed[entry];
      isListed[entry] = 1;
    }
    this.count = count;
  }

  clear(): this {
    const { values, indices, isListed, count } = this;
    if (8 * count > values.length) {
      values.fill(0);
      isListed.fill(0);
    } else {
      for (let at = 0; at < count; at++) values[indices[at]] = isListed[indices[at]] = 0;
    }
    this.count = 0;
    return this;
  }
}

/** Rows or columns, both called lines. Line `k` is `index` and `value` from `start[k]` to `start[k + 1]`. */
export class SparseMatrix {
  start = new Int32Array(64);
  index = new Int32Array(256);
  value = new Float64Array(256);
  lineCount = 0;
  entryCount = 0;

  clear(): this {
    this.lineCount = this.entryCount = 0;
    return this;
  }

  /** Adds an entry to the line that `endLine` will close. */
  push(index: number, value: number): void {
    if (this.entryCount === this.index.length) this.reserve(this.lineCount, this.entryCount + 1);
    this.index[this.entryCount] = index;
    this.value[this.entryCount++] = value;
  }

  endLine(): void {
    if (this.lineCount + 2 >= this.start.length) this.reserve(this.lineCount + 1, this.entryCount);
    this.start[++this.lineCount] = this.entryCount;
  }

  /** Becomes the transpose of `source`, whose indices lie below `lineCount`. */
  transposeFrom(source: SparseMatrix, lineCount: number): void {
    this.reserve(lineCount, source.entryCount);
    this.lineCount = lineCount;
    this.entryCount = source.entryCount;
    const { start, index, value } = this;
    start.fill(0, 0, lineCount + 2);
    // Counts sit two places on, so that filling each line moves its start into place.
    for (let at = 0; at < source.entryCount; at++) start[source.index[at] + 2]++;
    for (let line = 2; line <= lineCount; line++) start[line] += start[line - 1];
    for (let line = 0; line < source.lineCount; line++) {
      for (let at = source.start[line], end = source.start[line + 1]; at < end; at++) {
        const to = start[source.index[at] + 1]++;
        index[to] = line;
        value[to] = source.value[at];
      }
    }
  }

  private reserve(lineCount: number, entryCount: number): void {
    this.start = withRoom(this.start, lineCount + 2);
    this.index = withRoom(this.index, entryCount);
    this.value = withRoom(this.value, entryCount);
  }
}

/** `array`, or a copy with room to spare when it is shorter than `length`. */
export function withRoom<Numbers extends Int8Array | Int32Array | Float64Array>(
  array: Numbers,
  length: number,
): Numbers {
  if (array.length >= length) return array;
  const larger = new (array.constructor as new (length: number) => Numbers)(
    Math.ceil(1.5 * length),
  );
  larger.set(array);
  return larger;
}
