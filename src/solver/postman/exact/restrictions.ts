import type { CuttingPlanes } from './cutting-planes.js';

import type { Quantity } from './quantities.js';

/** `quantity` lies between these values. */
export interface Restriction {
  quantity: Quantity;
  lower: number;
  upper: number;
}

/** The bounds that hold in the part of the search space now being looked at. */
export class Restrictions {
  /** Column → the most that a tour cheaper than the best one can give it. */
  private readonly columnLimit: Float64Array;

  constructor(private readonly planes: CuttingPlanes) {
    const { upper, columnCount } = planes.relaxation.simplex.program;
    this.columnLimit = upper.slice(0, columnCount);
  }

  /** Back to the whole search space. */
  clear(): void {
    const { lower, upper, rows, columnCount } = this.planes.relaxation.simplex.program;
    this.planes.forgetCommitments();
    lower.fill(0, 0, columnCount);
    upper.set(this.columnLimit);
    for (const row of rows) {
      lower[row.variable] = row.lower;
      upper[row.variable] = row.upper;
    }
  }

  /** Returns false when nothing is left. */
  add({ quantity, lower: least, upper: most }: Restriction): boolean {
    const variable = quantity.variableIn(this.planes);
    const { lower, upper } = this.planes.relaxation.simplex.program;
    if (Math.max(lower[variable], least) > Math.min(upper[variable], most)) return false;
    lower[variable] = Math.max(lower[variable], least);
    upper[variable] = Math.min(upper[variable], most);
    if (quantity.street !== undefined && lower[variable] > 0)
      this.planes.oddCuts.committed.set(quantity.street, lower[variable]);
    return true;
  }

  /** Each unit of a column adds its reduced cost to the unrestricted bound, which may rise by `room` at most. */
  limitColumns(reducedCost: Float64Array, room: number): void {
    const { columnLimit } = this;
    for (let column = 0; column < columnLimit.length; column++) {
      if (reducedCost[column] <= 0) continue;
      columnLimit[column] = Math.min(
        columnLimit[column],
        Math.max(0, Math.floor(room / reducedCost[column] + 1e-9)),
      );
    }
  }
}
