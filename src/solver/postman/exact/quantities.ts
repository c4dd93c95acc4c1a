import { valueOf, type Expression, type Row } from '../../lp/linear-program.js';
import type { CuttingPlanes } from './cutting-planes.js';
import { isFractional } from './relaxation.js';

/** A sum of columns that in every tour is `offset` plus a multiple of `step`. */
export class Quantity {
  readonly step: number;
  readonly offset: number;
  readonly street: number | undefined;
  private row: Row | undefined;

  constructor(
    readonly expression: Expression,
    /** Where it lies. */
    readonly junctions: number[],
    /** `street` is set when it counts all the deadheads of one. */
    { step = 1, offset = 0, street }: { step?: number; offset?: number; street?: number } = {},
  ) {
    this.step = step;
    this.offset = offset;
    this.street = street;
  }

  /** The program's variable for this sum. A row is added for it when it has none. */
  variableIn(planes: CuttingPlanes): number {
    if (this.expression.columns.length === 1) return this.expression.columns[0];
    if (!this.row || this.row.variable < 0)
      this.row = planes.addRow({ ...this.expression, lower: 0, upper: Infinity });
    return this.row.variable;
  }
}

/** A quantity that the solution puts `fraction` of the way from `below` to the next value that it may take. */
export interface Undecided {
  quantity: Quantity;
  below: number;
  fraction: number;
}

/**
 * What there is to decide. Single columns come last: held to a whole number, the solution just drives the same
 * streets the other way round. Sums over a street or a junction leave it no such way out.
 */
export class Quantities {
  private readonly sums: Quantity[];
  private readonly columns = new Map<number, Quantity>();

  constructor(private readonly planes: CuttingPlanes) {
    this.sums = [...this.streetSums(), ...this.junctionSums()];
  }

  /** Empty when the solution is whole. */
  undecided(): Undecided[] {
    const sums = this.undecidedOf(this.sums);
    if (sums.length > 0) return sums;
    return this.undecidedOf(
      this.planes.relaxation.fractionalColumns().map((column) => this.ofColumn(column)),
    );
  }

  private undecidedOf(quantities: Quantity[]): Undecided[] {
    const { value } = this.planes.relaxation.simplex.basis;
    const undecided: Undecided[] = [];
    for (const quantity of quantities) {
      const { expression, offset, step } = quantity;
      const steps = (valueOf(expression, value) - offset) / step;
      if (isFractional(steps))
        undecided.push({
          quantity,
          below: offset + step * Math.floor(steps),
          fraction: steps - Math.floor(steps),
        });
    }
    return undecided;
  }

  private ofColumn(column: number): Quantity {
    const { moves, moveOfColumn } = this.planes.relaxation;
    const junctions = [
      moves.fromJunction(moveOfColumn[column]),
      moves.toJunction(moveOfColumn[column]),
    ];
    const quantity =
      this.columns.get(column) ?? new Quantity({ columns: [column], coefficients: [1] }, junctions);
    this.columns.set(column, quantity);
    return quantity;
  }

  /** The deadheads between two junctions, either way. */
  private streetSums(): Iterable<Quantity> {
    const { moves, columnOfMove } = this.planes.relaxation;
    const streets = new Map<number, Quantity>();
    columnOfMove.forEach((column, move) => {
      const [from, to] = [moves.fromJunction(move), moves.toJunction(move)];
      if (column < 0 || from === to) return;
      const pair = moves.streetOf(move);
      const street =
        streets.get(pair) ??
        new Quantity({ columns: [], coefficients: [] }, [from, to], { street: pair });
      street.expression.columns.push(column);
      street.expression.coefficients.push(1);
      streets.set(pair, street);
    });
    return streets.values();
  }

  /** The deadheads into and out of a junction, whose parity is known. */
  private junctionSums(): Quantity[] {
    const { oddCuts, relaxation } = this.planes;
    const sumAt = (_: unknown, junction: number): Quantity =>
      new Quantity(oddCuts.cutAround([junction]), [junction], {
        step: 2,
        offset: Number(oddCuts.isOdd(junction)),
      });
    return Array.from({ length: relaxation.moves.junctionCount }, sumAt).filter(
      ({ expression }) => expression.columns.length > 1,
    );
  }
}
