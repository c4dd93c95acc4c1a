/** Numbers items from 0 in the order in which they are first seen. */
export class Numbering {
  /** Number → its item. */
  readonly items: number[] = [];
  /** Item → one more than its number, or 0. */
  private readonly numbers: Int32Array;

  constructor(itemLimit: number) {
    this.numbers = new Int32Array(itemLimit);
  }

  has(item: number): boolean {
    return this.numbers[item] > 0;
  }

  numberOf(item: number): number {
    return (this.numbers[item] ||= this.items.push(item)) - 1;
  }

  clear(): this {
    for (const item of this.items) this.numbers[item] = 0;
    this.items.length = 0;
    return this;
  }
}
