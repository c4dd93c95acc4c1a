import type { Random } from '../../../common/random.js';
import { itemsOf } from '../../graph/adjacency.js';
import { Numbering } from '../../graph/numbering.js';
import type { PostmanProblem, Walk } from '../../problem.js';
import { BranchAndCut } from '../exact/branch-and-cut.js';
import { buildMoveGraph } from '../model/build-move-graph.js';
import { Standing } from '../standing.js';
import { Neighbourhood } from './neighbourhood.js';
import { shuffleWalk } from './shuffle-walk.js';

/** What one region may cost, in the simplex method's units of work. */
const FIRST_ALLOWANCE = Number(process.env.W0 ?? 2e6);
const LARGEST_ALLOWANCE = Number(process.env.W1 ?? 6e7);
/** The allowance doubles when a sweep over the whole walk saves less than this share of its cost. */
const POOR_SWEEP = Number(process.env.PW ?? 0.002);
const SMALLEST_REGION = 12;

/** Large neighbourhood search: solves one region of the walk after another with the exact method. */
export class RegionSearch {
  work = 0;
  /** In nodes. It adapts, so that most regions are solved within their allowance. */
  regionSize = 40;
  private allowance = FIRST_ALLOWANCE;
  /** Node → how many regions have held it. */
  private readonly visits: Int32Array;

  constructor(
    private readonly problem: PostmanProblem,
    private readonly standing: Standing,
    private readonly random: Random,
  ) {
    this.visits = new Int32Array(problem.graph.nodeCount);
  }

  /** Pauses after each region, and often within one. It never ends. */
  *run(): Generator<void> {
    const { problem, standing, random } = this;
    while (!standing.walk) {
      this.work += this.allowance;
      yield;
    }
    for (;;) {
      const costBefore = standing.cost;
      // The nodes off the walk come along in the regions.
      for (
        let covered = 0, walked = new Set(standing.walk.arcs).size;
        covered < Math.min(2 * walked, problem.graph.nodeCount);
        covered += this.regionSize
      ) {
        yield* this.improveRegion(shuffleWalk(problem.graph, standing.walk, random), standing.cost);
        this.work += 1e4 + 50 * standing.walk.arcs.length;
        yield;
      }
      if (costBefore - standing.cost < POOR_SWEEP * costBefore)
        this.allowance = Math.min(LARGEST_ALLOWANCE, 2 * this.allowance);
    }
  }

  private *improveRegion(walk: Walk, cost: number): Generator<void> {
    const neighbourhood = new Neighbourhood(this.problem, walk, this.growRegion(walk));
    const local = new Standing(neighbourhood.problem.graph, cost);
    const search: BranchAndCut = new BranchAndCut(
      buildMoveGraph(neighbourhood.problem, { contract: true }),
      local,
      this.random,
      () => search.work / this.allowance,
    );
    const steps = search.run();
    while (!local.isSettled && search.work < this.allowance && !steps.next().done) yield;
    this.work += search.work;
    if (local.walk) this.standing.offerWalk(neighbourhood.expand(local.walk));
    if (process.env.VR)
      console.error(
        'region',
        Math.round(this.regionSize),
        local.isSettled,
        search.subproblemCount,
        cost - local.cost,
        cost - local.lowerBound,
        search.work,
      );
    const growth = search.work < this.allowance ? 1.05 : 0.85;
    this.regionSize = Math.min(
      this.problem.graph.nodeCount,
      Math.max(SMALLEST_REGION, this.regionSize * growth),
    );
  }

  /** Breadth first from a node of the walk that has had little attention. */
  private growRegion({ arcs }: Walk): Numbering {
    const { graph } = this.problem;
    const { visits, random } = this;
    let centre = graph.tail[random.pick(arcs)];
    for (let tries = 0; tries < 20; tries++) {
      const other = graph.tail[random.pick(arcs)];
      if (visits[other] < visits[centre]) centre = other;
    }
    const region = new Numbering(graph.nodeCount);
    region.numberOf(centre);
    for (
      let next = 0;
      next < region.items.length && region.items.length < this.regionSize;
      next++
    ) {
      const node = region.items[next];
      visits[node]++;
      for (const arc of itemsOf(graph.outgoing, node)) region.numberOf(graph.head[arc]);
      for (const arc of itemsOf(graph.incoming, node)) region.numberOf(graph.tail[arc]);
    }
    return region;
  }
}
