import type { Random } from '../../../common/random.js';
import { itemsOf } from '../../graph/adjacency.js';
import type { Constraint, Row } from '../../lp/linear-program.js';
import type { CuttingPlanes } from '../../postman/exact/cutting-planes.js';
import type { Relaxation } from '../../postman/exact/relaxation.js';
import { sum } from '../sum.js';
import { leastRefills } from './least-refills.js';
import { Links } from './links.js';
import type { OneWalk } from './one-walk.js';
import { RegionSearch, type ViolatedRegion } from './region-search.js';
import type { TripLimits } from './region.js';

const MAX_CUTS_PER_ROUND = 200;
const LEAST_MISSING_REFILLS = 0.1;
/** One unit of the search's work takes about as long as this many of the simplex method's. */
const SEARCH_WORK_WEIGHT = 10;

type Planes = Pick<CuttingPlanes, 'addRow'>;

/**
 * A region whose demand fills several trucks, or whose work fills several shifts, is entered and left as
 * many times. These are the capacity cuts of Belenguer and Benavent (2003), and the same for shifts.
 */
export class TripCuts {
  private readonly links: Links;
  private readonly search: RegionSearch;
  private readonly regionOfRow = new Map<Row, ViolatedRegion>();
  private readonly isInside: Uint8Array;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly walk: OneWalk,
    private readonly limits: TripLimits,
    random: Random,
  ) {
    const links = (this.links = new Links(relaxation, walk));
    this.search = new RegionSearch(links, limits, random);
    this.isInside = new Uint8Array(links.nodeCount);
  }

  get work(): number {
    return SEARCH_WORK_WEIGHT * this.search.work;
  }

  /** The drives out to far streets. In a large city these count most, and cannot wait for a first solution. */
  addSeeds(planes: Planes): void {
    const regions = this.search.findByDepth().filter(({ trips }) => trips > 1);
    this.add(planes, regions, Infinity);
    this.addRefillCut(planes);
  }

  /** Adds cuts that the solution violates. */
  separate(planes: Planes): void {
    const { regionOfRow } = this;
    for (const row of regionOfRow.keys()) if (row.variable < 0) regionOfRow.delete(row);
    this.links.read();
    this.add(planes, this.search.find([...regionOfRow.values()]), MAX_CUTS_PER_ROUND);
    this.addRefillCut(planes);
  }

  /** Unless the solution refills often enough already. */
  private addRefillCut(planes: Planes): void {
    const { relaxation, walk, limits } = this;
    const least = walk.loads ? leastRefills(walk.loads, limits.longest) : 0;
    const moves = walk.refills
      .map((arc) => relaxation.moves.moveOfArc(arc))
      .filter((move) => move >= 0);
    if (sum(moves.map((move) => relaxation.deadheads[move])) > least - LEAST_MISSING_REFILLS)
      return;
    for (const move of moves) relaxation.countDeadheads(move, 1);
    planes.addRow(relaxation.atLeast(least));
  }

  /** Long cuts slow every pivot, so short ones go first. */
  private add(planes: Planes, regions: ViolatedRegion[], most: number): void {
    const chosen = regions
      .map((region) => {
        const cut = this.cutAround(region);
        return { region, cut, merit: region.violation / Math.sqrt(cut.columns.length + 1) };
      })
      .sort((first, second) => second.merit - first.merit)
      .slice(0, most);
    for (const { region, cut } of chosen) this.regionOfRow.set(planes.addRow(cut), region);
  }

  private cutAround({ members, trips }: ViolatedRegion): Constraint {
    const { relaxation, links, isInside } = this;
    const { start, items } = links.endsAt;
    let passes = 0;
    for (const node of members) isInside[node] = 1;
    for (const node of members) {
      for (let at = start[node]; at < start[node + 1]; at++) {
        if (isInside[links.ends[items[at] ^ 1]]) continue;
        const link = items[at] >> 1;
        passes += links.passes[link];
        for (const move of itemsOf(links.movesOf, link)) relaxation.countDeadheads(move, 1);
      }
    }
    for (const node of members) isInside[node] = 0;
    return relaxation.atLeast(2 * trips - passes);
  }
}
