import { sum } from '../../solver/fleet/sum.js';
import type { StreetNetwork } from '../../streets/network.js';
import { junctionsOf } from '../geometry/junctions.js';
import type { NearArc } from './arcs-near.js';
import { stretchesOf, withinStreet, type Leg } from './leg.js';
import type { Pace } from './pace.js';
import { LEAST_CHANCE, walksTowards, type Entry, type Link, type Walks } from './walks.js';
import type { Waypoint } from './waypoints.js';

/** Walks pay for each junction here, so a turn in mid-street must be rarer too. */
const TURN_ROUND_SHARE = 0.08;

export interface Weights {
  /** For each start: the chance of all later fixes, and the likeliest leg from it if any fits. */
  chances: number[];
  legs: (Leg | undefined)[];
  /** By arc: how far the truck drove on it, as the mean of all readings. */
  expectedM: Map<number, number>;
}

interface Option {
  leg: Leg;
  chance: number;
}

const chanceAlong = ({ entry, chance }: Link): number => chance * entry.after;

const likeliest = (links: Link[]): Link | undefined =>
  links.toSorted((a, b) => chanceAlong(b) - chanceAlong(a))[0];

/** The ways from the candidates of one waypoint to those of the next. */
export class Readings {
  private readonly walks: Walks;
  /** Arc → its place among the candidates of `end`. */
  private readonly ends: Map<number, number>;

  constructor(
    private readonly network: StreetNetwork,
    private readonly starts: NearArc[],
    private readonly behind: number[],
    private readonly end: Waypoint,
    private readonly pace: Pace,
  ) {
    this.walks = walksTowards(network, starts, behind, end.position, pace);
    this.ends = new Map(end.candidates.map(({ arc }, place) => [arc, place]));
  }

  /** The chance of arriving at each candidate. `LEAST_CHANCE` stands for the walks that were not followed. */
  forward(): number[] {
    const chances = this.end.candidates.map(() => LEAST_CHANCE);
    this.starts.forEach((from, place) => {
      for (const { leg, chance } of this.withoutJunction(from))
        chances[this.ends.get(leg.to.arc)!] += this.behind[place] * chance;
    });
    for (const entry of this.walks.entries) {
      const place = this.ends.get(entry.arc);
      if (place !== undefined) chances[place] += entry.before * this.arrival(entry, place);
    }
    return chances;
  }

  /** `ahead` is the chance of the later fixes, for each candidate of `end`. */
  backward(ahead: number[]): Weights {
    const lengthOf = (arc: number): number => junctionsOf(this.network).segment(arc).lengthM;
    const expectedM = new Map<number, number>();
    const add = (arc: number, metres: number): void =>
      void expectedM.set(arc, (expectedM.get(arc) ?? 0) + metres);

    for (const entry of this.walks.entries.toReversed()) {
      const [through, stops] = [sum(entry.next.map(chanceAlong)), this.stopChance(entry, ahead)];
      entry.after = through + stops;
      if (through > 0) add(entry.arc, entry.before * through * lengthOf(entry.arc));
      if (stops > 0) add(entry.arc, entry.before * stops * this.endOn(entry).offsetM);
    }
    const chances = this.behind.map(() => LEAST_CHANCE);
    const legs = this.starts.map((from, place) => {
      const links = this.walks.firsts[place];
      const onward = sum(links.map(chanceAlong));
      add(from.arc, this.behind[place] * onward * (lengthOf(from.arc) - from.offsetM));
      chances[place] += onward;
      let best: Partial<Option> = { chance: Math.max(onward, LEAST_CHANCE) };
      for (const option of this.withoutJunction(from)) {
        const chance = option.chance * ahead[this.ends.get(option.leg.to.arc)!];
        chances[place] += chance;
        for (const { arc, fromM, toM } of stretchesOf(this.network, option.leg))
          add(arc, this.behind[place] * chance * (toM - fromM));
        if (chance > best.chance!) best = { leg: option.leg, chance };
      }
      return best.leg ?? (onward > LEAST_CHANCE ? this.follow(from, links, ahead) : undefined);
    });
    const total = sum(chances.map((chance, place) => chance * this.behind[place]));
    for (const [arc, metres] of expectedM) expectedM.set(arc, metres / total);
    return { chances, legs, expectedM };
  }

  /** Takes the likeliest turn at each junction. */
  private follow(from: NearArc, links: Link[], ahead: number[]): Leg {
    const between: number[] = [];
    let { entry } = likeliest(links)!;
    while (this.stopChance(entry, ahead) < entry.after / 2) {
      between.push(entry.arc);
      entry = likeliest(entry.next)!.entry;
    }
    const to = this.endOn(entry);
    return { kind: 'junctions', from, to, between, lengthM: entry.atM + to.offsetM };
  }

  private withoutJunction(from: NearArc): Option[] {
    return this.end.candidates.flatMap((to) => {
      const leg = withinStreet(this.network, from, to, this.pace);
      if (!leg) return [];
      const chance = Math.exp(-this.pace.cost(leg.lengthM) - leg.surcharge);
      return [{ leg, chance: leg.kind === 'turn-round' ? TURN_ROUND_SHARE * chance : chance }];
    });
  }

  private endOn({ arc }: Entry): NearArc {
    return this.end.candidates[this.ends.get(arc)!];
  }

  private arrival({ atM }: Entry, place: number): number {
    return Math.exp(-this.pace.cost(atM + this.end.candidates[place].offsetM));
  }

  private stopChance(entry: Entry, ahead: number[]): number {
    const place = this.ends.get(entry.arc);
    return place === undefined ? 0 : this.arrival(entry, place) * ahead[place];
  }
}
