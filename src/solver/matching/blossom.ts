import { Flood, type FloodListener, type WeightedGraph } from './flood.js';
import { moatsOf, type Moats } from './moats.js';
import {
  FROZEN,
  GROWING,
  reversed,
  SHRINKING,
  type Contact,
  type Region,
  type Tree,
} from './region.js';

export interface TerminalMatching {
  pairs: Contact[];
  moats: Moats;
}

/**
 * Pairs up the terminals so that the shortest paths between partners are shortest in total, or returns
 * null when they cannot be paired. Edges other than loops must cost more than 0.
 *
 * This is Edmonds' blossom algorithm with the dual variables drawn as regions on the graph itself, as in
 * Higgott and Gidney's "sparse blossom". A distance between terminals is found only when their regions
 * meet, so no complete graph is ever built. All alternating trees grow at once.
 */
export function matchTerminals(graph: WeightedGraph, terminals: number[]): TerminalMatching | null {
  return new BlossomMatcher(graph, terminals).solve();
}

class BlossomMatcher implements FloodListener {
  private readonly flood: Flood;
  /** Terminal → its own region. */
  private readonly ownRegion = new Map<number, Region>();
  private treeCount: number;

  constructor(graph: WeightedGraph, terminals: number[]) {
    this.flood = new Flood(graph);
    this.treeCount = terminals.length;
    for (const terminal of terminals)
      this.ownRegion.set(terminal, this.flood.addTerminal(terminal));
    for (const region of this.ownRegion.values()) this.addToTree(region, [], GROWING);
  }

  solve(): TerminalMatching | null {
    const { flood } = this;
    while (this.treeCount > 0) if (!flood.advance(this)) return null;
    const outermost = [...new Set(Array.from(this.ownRegion.keys(), (t) => flood.regionOf(t)))];
    for (const region of outermost) region.seal(flood.now);
    return { pairs: this.pairsWithin(outermost), moats: moatsOf(outermost, flood.coveredAt) };
  }

  onContact(contact: Contact): void {
    const { tree } = this.flood.regionOf(contact.from);
    const other = this.flood.regionOf(contact.to);
    if (other.tree === tree) return this.formBlossom(contact);
    if (other.tree) {
      this.augment(contact);
      this.augment(reversed(contact));
      return;
    }
    other.up = reversed(contact);
    this.addToTree(other, tree!, SHRINKING);
    this.addToTree(this.flood.regionOf(other.match!.to), tree!, GROWING);
  }

  onCollapse(region: Region): void {
    if (region.children.length > 0) return this.expandBlossom(region);
    // A bare terminal is left, at which the regions above and below it in the tree now touch.
    const up = region.up!;
    const down = region.match!;
    const trail = { edge: -1, before: down.trail, after: up.trail };
    this.formBlossom({ from: down.to, to: up.to, trail });
  }

  private addToTree(region: Region, tree: Tree, rate: number): void {
    region.tree = tree;
    tree.push(region);
    this.flood.setRate(region, rate);
  }

  /** Matches `contact.from`, flips the path from there to its root, and breaks up the tree. */
  private augment(contact: Contact): void {
    const { flood } = this;
    let outer = flood.regionOf(contact.from);
    const tree = outer.tree!;
    while (outer.match) {
      const inner = flood.regionOf(outer.match.to);
      outer.match = contact;
      inner.match = inner.up!;
      contact = reversed(inner.match);
      outer = flood.regionOf(contact.from);
    }
    outer.match = contact;
    for (const region of tree) {
      if (region.tree !== tree) continue;
      region.tree = null;
      flood.setRate(region, FROZEN);
    }
    this.treeCount--;
  }

  /** Shrinks the odd cycle that a contact closes in one tree. */
  private formBlossom(contact: Contact): void {
    const { flood } = this;
    const [left, right] = this.pathsToCommonAncestor(contact);
    const cycle = [...left.reverse().map(reversed), contact, ...right];
    const children = cycle.map(({ from }) => flood.regionOf(from));
    const { tree, match } = children[0];
    for (const child of children) {
      child.tree = null;
      flood.setRate(child, GROWING);
    }
    const blossom = flood.enclose(children, cycle);
    blossom.match = match;
    this.addToTree(blossom, tree!, GROWING);
  }

  /** Climbs from both ends in turn, so the work is bounded by the cycle and not by the tree's depth. */
  private pathsToCommonAncestor({ from, to }: Contact): Contact[][] {
    const { flood } = this;
    const tips = [flood.regionOf(from), flood.regionOf(to)];
    const paths: Contact[][] = [[], []];
    const stepsTo = new Map<Region, number>(tips.map((tip) => [tip, 0]));
    for (let side = 0; ; side ^= 1) {
      const { match } = tips[side];
      if (!match) continue;
      const up = flood.regionOf(match.to).up!;
      paths[side].push(match, up);
      tips[side] = flood.regionOf(up.to);
      const otherSteps = stepsTo.get(tips[side]);
      if (otherSteps !== undefined) {
        paths[side ^ 1].length = otherSteps;
        return paths;
      }
      stepsTo.set(tips[side], paths[side].length);
    }
  }

  /** The even way round the cycle stays in the tree. The other children pair up and leave it. */
  private expandBlossom(blossom: Region): void {
    const { flood } = this;
    const tree = blossom.tree!;
    blossom.tree = null;
    flood.open(blossom);
    const base = flood.regionOf(blossom.match!.from);
    const entry = flood.regionOf(blossom.up!.from);
    const cycle = evenWayRound(blossom, base, entry);
    base.match = blossom.match;
    entry.up = blossom.up;
    this.addToTree(base, tree, SHRINKING);
    let inTree = base !== entry;
    for (let step = 1; step < cycle.length; step += 2) {
      const first = flood.regionOf(cycle[step].from);
      const second = flood.regionOf(cycle[step].to);
      first.match = cycle[step];
      second.match = reversed(cycle[step]);
      if (inTree) {
        flood.regionOf(cycle[step - 1].from).up = cycle[step - 1];
        this.addToTree(first, tree, GROWING);
        this.addToTree(second, tree, SHRINKING);
        inTree = second !== entry;
      } else {
        flood.setRate(first, FROZEN);
        flood.setRate(second, FROZEN);
      }
    }
  }

  /** A matched terminal fixes the pairs in every blossom round it. */
  private pairsWithin(outermost: Region[]): Contact[] {
    const pairs = outermost.map(({ match }) => match!).filter(({ from, to }) => from < to);
    const pending = outermost.map((region): [Region, number] => [region, region.match!.from]);
    for (const [region, terminal] of pending) {
      for (let base = this.ownRegion.get(terminal)!; base !== region; base = base.parent!) {
        const { children, cycle } = base.parent!;
        const baseAt = children.indexOf(base);
        for (let step = 1; step < cycle.length; step += 2) {
          const at = (baseAt + step) % cycle.length;
          pairs.push(cycle[at]);
          pending.push([children[at], cycle[at].from]);
          pending.push([children[(at + 1) % cycle.length], cycle[at].to]);
        }
      }
    }
    return pairs;
  }
}

/** A blossom's cycle from `start`, in the direction that comes to `target` after an even number of steps. */
function evenWayRound({ children, cycle }: Region, start: Region, target: Region): Contact[] {
  const startAt = children.indexOf(start);
  const steps = (children.indexOf(target) - startAt + cycle.length) % cycle.length;
  const forwards = [...cycle.slice(startAt), ...cycle.slice(0, startAt)];
  return steps % 2 === 0 ? forwards : forwards.reverse().map(reversed);
}
