import type { Random } from '../../../common/random.js';
import { MinHeap } from '../../graph/min-heap.js';
import type { PostmanProblem } from '../../problem.js';
import type { Incumbent } from '../incumbent.js';
import { buildMoveGraph } from '../model/build-move-graph.js';
import { evenPieceCount } from '../model/pieces.js';
import { Branching } from './branching.js';
import { CuttingPlanes } from './cutting-planes.js';
import { Dive } from './dive.js';
import { guidedTour } from './guided-tour.js';
import { Quantities } from './quantities.js';
import { Relaxation } from './relaxation.js';
import { Restrictions, type Restriction } from './restrictions.js';
import { boundByStatePrices } from './rough/state-prices.js';
import { TreeRelaxation } from './tree/tree-relaxation.js';

/** A part of the search space: its parent's, under one more restriction. */
interface Subproblem {
  parent?: Subproblem;
  restriction?: Restriction;
  bound: number;
}

/** Cutting stops when this many rounds have closed less than this share of the gap. */
const ROOT_PATIENCE = { rounds: 10, share: 0.02 };
const BRANCH_PATIENCE = { rounds: 2, share: 0.05 };
const TREE_PATIENCE = { rounds: 20, share: 0.01 };

/** With fewer moves, the simplex method is as quick as a rough bound before it. */
const LEAST_MOVES_TO_PRICE = 20_000;
/** With fewer even pieces or a smaller gap, branching closes it sooner than the tree relaxation narrows it. */
const LEAST_EVEN_PIECES = 30;
const LEAST_TREE_GAP = 0.002;
/** By this round its tree has taken shape. */
const FIRST_GUIDING_ROUND = 15;

const SET_UP_WORK_PER_ARC = 400;
const TOUR_WORK_PER_ARC = 1500;

/** The exact method. It raises the bound of `incumbent` and offers it tours, until the two meet. */
export class BranchAndCut {
  private readonly planes: CuttingPlanes;
  private readonly relaxation: Relaxation;
  private readonly restrictions: Restrictions;
  private root: { bound: number; reducedCost: Float64Array } | undefined;
  /** The least bound of the subproblems that were left without proof, because of rounding. */
  private unprovenBound = Infinity;
  private hasFixedColumns = false;
  /** Work outside the cutting planes. */
  private ownWork: number;
  private nextGuidedTourAt: number;

  constructor(
    private readonly problem: PostmanProblem,
    private readonly incumbent: Incumbent,
    private readonly random: Random,
    /** After this much work, cutting breaks off for a dive. */
    private readonly diveAtWork = Infinity,
  ) {
    const moves = buildMoveGraph(problem, { contract: true });
    this.ownWork = SET_UP_WORK_PER_ARC * problem.graph.arcCount;
    this.nextGuidedTourAt = TOUR_WORK_PER_ARC * problem.graph.arcCount;
    this.relaxation = new Relaxation(moves, incumbent.cost, random);
    this.planes = new CuttingPlanes(this.relaxation);
    this.restrictions = new Restrictions(this.planes);
  }

  get work(): number {
    return this.planes.work + this.ownWork;
  }

  private get cutoff(): number {
    return this.incumbent.cutoff;
  }

  /** Pauses every few milliseconds, so that the caller can stop it or do other work. */
  *run(): Generator<void> {
    const { planes, restrictions, incumbent, random } = this;
    const { moves } = this.relaxation;
    const isRegion = this.diveAtWork < Infinity;
    if (this.problem.graph.hasTurns && moves.hasChoices && moves.moveCount >= LEAST_MOVES_TO_PRICE)
      incumbent.offerBound(yield* this.counted(boundByStatePrices(this.relaxation)));
    planes.addSeeds();
    yield;
    const root: Subproblem = { bound: 0 };
    if (yield* this.tighten(root, this.diveAtWork)) {
      const wasBrokenOff = this.work > this.diveAtWork;
      if (!isRegion && evenPieceCount(moves) >= LEAST_EVEN_PIECES) yield* this.boundByTree();
      const quantities = new Quantities(planes);
      yield* new Dive(planes, quantities, restrictions, random).run(incumbent);
      const isOpen = !wasBrokenOff || (this.enter(root) && (yield* this.tighten(root)));
      if (isOpen) yield* this.searchTree({ bound: root.bound, parent: root }, quantities);
    }
    this.incumbent.offerBoundOnCheaper(this.unprovenBound);
  }

  /** Raises the bound with the tree relaxation until that stalls, and passes its tree on as a guide. */
  private *boundByTree(): Generator<void> {
    const { incumbent } = this;
    const tree = new TreeRelaxation(this.planes, this.random);
    const isWide = (): boolean => incumbent.cost > (1 + LEAST_TREE_GAP) * incumbent.lowerBound;
    for (const history: number[] = []; isWide(); history.push(tree.bound)) {
      yield* this.counted(tree.tighten());
      incumbent.offerBound(tree.bound);
      if (history.length >= FIRST_GUIDING_ROUND)
        incumbent.guide = tree.treeShares(this.problem.graph.arcCount);
      if (hasStalled(history, tree.bound, this.cutoff, TREE_PATIENCE)) return;
    }
  }

  /** Runs steps that each yield the work which they took. */
  private *counted<Result>(steps: Generator<number, Result>): Generator<void, Result> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      this.ownWork += step.value;
      yield;
    }
  }

  /** Follows the better side of each split down to a leaf, then goes on from the lowest open bound. */
  private *searchTree(top: Subproblem, quantities: Quantities): Generator<void> {
    const branching = new Branching(this.planes);
    const open: (Subproblem | undefined)[] = [top];
    const byBound = new MinHeap();
    byBound.push(0, top.bound);
    while (byBound.size > 0) {
      this.incumbent.offerBoundOnCheaper(Math.min(byBound.minKey, this.unprovenBound));
      if (byBound.minKey > this.cutoff) return;
      const index = byBound.pop();
      let current = open[index]!;
      open[index] = undefined;
      for (let isOpen = this.enter(current); isOpen && (yield* this.tighten(current));) {
        const [near, far] = branching.choose(quantities.undecided(), this.cutoff);
        const { bound } = current;
        byBound.push(open.push({ parent: current, restriction: far, bound }) - 1, bound);
        current = { parent: current, restriction: near, bound };
        isOpen = this.restrictions.add(near);
      }
    }
  }

  /** Sets the program's bounds to those of `subproblem`. False when they leave nothing. */
  private enter(subproblem: Subproblem): boolean {
    const { restrictions, root } = this;
    this.hasFixedColumns = true;
    if (root) restrictions.limitColumns(root.reducedCost, this.cutoff - root.bound);
    restrictions.clear();
    for (let step: Subproblem | undefined = subproblem; step; step = step.parent) {
      if (step.restriction && !restrictions.add(step.restriction)) return false;
    }
    return true;
  }

  /** Solves and cuts while that pays. Returns true when the subproblem must be split. */
  private *tighten(subproblem: Subproblem, untilWork = Infinity): Generator<void, boolean> {
    const { relaxation, planes } = this;
    const patience = subproblem.parent ? BRANCH_PATIENCE : ROOT_PATIENCE;
    const history: number[] = [];

    for (let cutoff = this.cutoff; ;) {
      const status = yield* planes.solve(
        cutoff,
        subproblem.parent ? undefined : () => this.certify(subproblem),
      );
      if (status === 'infeasible' || this.certify(subproblem) > this.cutoff) return false;
      if (status === 'cutoff') {
        cutoff = Infinity; // The running objective promised more than can be proven.
        continue;
      }
      const isWhole = relaxation.fractionalColumns().length === 0;
      if (!isWhole && this.work >= this.nextGuidedTourAt) this.tryGuidedTour();
      const { bound } = subproblem;
      const isDone = hasStalled(history, bound, this.cutoff, patience) || this.work > untilWork;
      if (!isWhole && isDone) return true;
      history.push(bound);
      if (planes.separate() > 0) continue;
      if (!isWhole) return true;
      this.incumbent.offerWalk(relaxation.moves.toWalk(relaxation.circulation()));
      this.unprovenBound = Math.min(this.unprovenBound, bound);
      return false;
    }
  }

  /** Each try waits for several times its own work, and longer as the search goes on. */
  private tryGuidedTour(): void {
    const walk = guidedTour(this.problem, this.relaxation, this.random);
    const work = TOUR_WORK_PER_ARC * this.problem.graph.arcCount;
    this.ownWork += walk ? work : 0;
    this.nextGuidedTourAt = 1.2 * this.work + 3 * work;
    if (walk) this.incumbent.offerWalk(walk);
  }

  private certify(subproblem: Subproblem): number {
    const { bound: ownBound, reducedCost } = this.relaxation.simplex.certify();
    const bound = this.relaxation.baseCost + ownBound;
    if (!subproblem.parent && bound > subproblem.bound) {
      this.root = { bound, reducedCost };
      // Once columns are fixed by the best walk's cost, the program holds only the cheaper walks.
      if (this.hasFixedColumns) this.incumbent.offerBoundOnCheaper(bound);
      else this.incumbent.offerBound(bound);
    }
    return (subproblem.bound = Math.max(subproblem.bound, bound));
  }
}

/** `history` holds the bounds of the rounds before this one. */
function hasStalled(
  history: number[],
  bound: number,
  cutoff: number,
  { rounds, share }: typeof ROOT_PATIENCE,
): boolean {
  const recentGain = bound - (history.at(-rounds) ?? -Infinity);
  return recentGain <= share * Math.min(cutoff - bound, 0.01 * bound);
}
