import type { SimplexStatus } from '../../lp/dual-simplex.js';
import type { Constraint, Row } from '../../lp/linear-program.js';
import { requiredPieceCount } from '../model/pieces.js';
import { ConnectivityCuts } from './connectivity-cuts.js';
import { OddCuts } from './odd-cuts.js';
import type { Relaxation } from './relaxation.js';
import { worthwhileCuts } from './worthwhile-cuts.js';

/** A cut that has been slack for this many rounds in a row is dropped. It can be found again. */
const MAX_IDLE_ROUNDS = 3;
const MAX_PIECES_PER_SEEDED_TASK = 0.04;
/** The simplex method pauses after about this much work, some tens of milliseconds. */
const WORK_SLICE = 1e7;

/** Keeps a relaxation solved and tightens it with cuts, which hold for every tour. */
export class CuttingPlanes {
  readonly oddCuts: OddCuts;
  private readonly connectivityCuts: ConnectivityCuts;
  private readonly idleRounds = new Map<Row, number>();
  /** Cuts that hold only under the present commitments. */
  private readonly localCuts = new Set<Constraint>();
  private separationWork = 0;

  constructor(readonly relaxation: Relaxation) {
    this.oddCuts = new OddCuts(relaxation);
    this.connectivityCuts = new ConnectivityCuts(relaxation);
  }

  get work(): number {
    return this.relaxation.simplex.work + this.separationWork;
  }

  addSeeds(): void {
    this.add(this.findSeeds());
  }

  /** Where the required streets hang together, parity is most of the problem. Elsewhere these cuts only weigh. */
  findSeeds(): Constraint[] {
    const { moves } = this.relaxation;
    const mostPieces = MAX_PIECES_PER_SEEDED_TASK * moves.taskCount;
    return moves.hasChoices && requiredPieceCount(moves) <= mostPieces ? this.oddCuts.seeds() : [];
  }

  /** Solves the program as it stands, or stops once it costs more than `cutoff`. */
  *solve(
    cutoff: number,
    onPause?: () => void,
  ): Generator<void, Exclude<SimplexStatus, 'unfinished'>> {
    const { simplex, baseCost } = this.relaxation;
    for (;;) {
      const status = simplex.solve(cutoff - baseCost, WORK_SLICE);
      if (status === 'optimal')
        this.relaxation.readSolution(simplex.basis.value, simplex.basis.reducedCost);
      if (status === 'unfinished') onPause?.();
      yield;
      if (status !== 'unfinished') return status;
    }
  }

  /** Adds cuts that the solution violates, and returns how many. */
  separate(): number {
    return this.add(worthwhileCuts(this.findCuts(), this.relaxation.simplex.basis.value));
  }

  /** Cuts that the solution which the relaxation last read may violate. */
  findCuts(): Constraint[] {
    const { moves, isUndirected } = this.relaxation;
    this.separationWork += 40 * moves.moveCount;
    const cuts = isUndirected ? [] : this.connectivityCuts.separate();
    // Where all directions are fixed, the balance rows imply the odd cuts.
    const oddCuts =
      isUndirected || moves.hasChoices || this.oddCuts.committed.size > 0
        ? this.oddCuts.separate()
        : [];
    for (const cut of oddCuts) if (cut.lower > 1) this.localCuts.add(cut);
    return cuts.concat(oddCuts);
  }

  isCut(row: Row): boolean {
    return this.idleRounds.has(row);
  }

  /** Cuts that rested on commitments now ask for nothing, and are dropped in time. */
  forgetCommitments(): void {
    for (const cut of this.localCuts) cut.lower = 0;
    this.localCuts.clear();
    this.oddCuts.committed.clear();
  }

  private add(cuts: Constraint[]): number {
    if (cuts.length > 0) this.dropIdleCuts();
    for (const cut of cuts) {
      const row = this.addRow(cut);
      if (this.localCuts.delete(cut)) this.localCuts.add(row);
    }
    return cuts.length;
  }

  /** The row stays for as long as it binds or has bounds other than its own. */
  addRow(constraint: Constraint): Row {
    const row = this.relaxation.simplex.basis.addRow(constraint);
    this.idleRounds.set(row, 0);
    return row;
  }

  dropIdleCuts(): void {
    const { idleRounds } = this;
    const { basis, program } = this.relaxation.simplex;
    for (const [row, rounds] of idleRounds) {
      const isRestricted =
        program.lower[row.variable] !== row.lower || program.upper[row.variable] !== row.upper;
      idleRounds.set(row, basis.positionOf[row.variable] >= 0 && !isRestricted ? rounds + 1 : 0);
    }
    basis.removeSlackRows(
      (row) => (idleRounds.get(row) ?? 0) > MAX_IDLE_ROUNDS && idleRounds.delete(row),
    );
  }
}
