import type { Findings } from '../findings.js';
import { distanceM } from '../geometry/geodesy.js';
import { bearingChangeDeg, bearingDeg } from '../geometry/lines.js';
import type { Attributes, Position, Segment, TurnRestriction } from '../network.js';
import type { OsmData, OsmRelation, WayNodes } from './osm-data.js';
import { tag, TRUCK_MODES } from './tags.js';

/** Far more than any junction needs; it keeps a malformed relation from taking long. */
const MOST_PATHS = 64;
const MOST_VIA_ARCS = 200;
const ANGLES_DEG = { left_turn: -90, right_turn: 90, straight_on: 0, u_turn: 180 };

/** A restriction for part of the day is kept all day, as a tour may be driven at any hour. */
function restrictionValue(tags: Attributes): string | undefined {
  const exempt = tag(tags, 'except')?.split(/\s*[;,]\s*/) ?? [];
  if (TRUCK_MODES.some((mode) => exempt.includes(mode))) return undefined;
  const modes = [...TRUCK_MODES, 'motorcar'].map((mode) => `:${mode}`);
  const type = tag(tags, 'type')!.slice('restriction'.length);
  if (type !== '' && !modes.includes(type)) return undefined;
  for (const suffix of ['', ':conditional']) {
    for (const mode of [...modes, '']) {
      const value = /^(no|only)_\w+/.exec(tag(tags, `restriction${mode}${suffix}`) ?? '')?.[0];
      if (value && !value.endsWith('_on_red')) return value;
    }
  }
  return undefined;
}

/** Turns restriction relations into paths of arcs, and reports those that cannot be. */
export function resolveRestrictions(
  osm: OsmData,
  nodes: WayNodes,
  segments: Segment[],
  snapM: number,
  findings: Findings,
): TurnRestriction[] {
  const resolver = new Resolver(osm, nodes, segments, snapM);
  const restrictions = new Map<string, TurnRestriction>();
  for (const relation of osm.relations.values()) {
    const value = restrictionValue(relation.tags);
    const isUntagged = !Object.keys(relation.tags).some((key) => key.startsWith('restriction'));
    if (!value && !isUntagged) continue;
    const paths = value ? resolver.resolve(relation, value) : 'it does not say what is restricted';
    if (typeof paths === 'string') {
      findings.note({
        kind: 'restriction_broken',
        message: `Restriction ${relation.id} was not applied: ${paths}.`,
        at: resolver.place(relation),
        sourceId: String(relation.id),
      });
      continue;
    }
    const kind = value!.startsWith('no') ? 'no' : 'only';
    for (const arcs of paths) restrictions.set(`${kind} ${arcs.join()}`, { kind, arcs });
  }
  return [...restrictions.values()];
}

class Resolver {
  /** Way id → both arcs of each of its segments. */
  private readonly arcsOfWay = new Map<number, number[]>();

  constructor(
    private readonly osm: OsmData,
    private readonly nodes: WayNodes,
    private readonly segments: Segment[],
    private readonly snapM: number,
  ) {
    for (const { members } of osm.relations.values())
      for (const { type, id } of members) if (type === 'way') this.arcsOfWay.set(id, []);
    const wayIds = new Map([...this.arcsOfWay.keys()].map((id) => [osm.ways.get(id)?.tags, id]));
    // By the tags, not `sourceId`, which the user can take from another attribute.
    for (const segment of segments) {
      for (const { attributes } of [segment, ...(segment.merged ?? [])])
        this.arcsOfWay.get(wayIds.get(attributes) ?? NaN)?.push(2 * segment.id, 2 * segment.id + 1);
    }
  }

  /** The paths that the relation speaks of, or what is wrong with it. */
  resolve({ members }: OsmRelation, value: string): number[][] | string {
    const [from, via, to] = ['from', 'via', 'to'].map((role) =>
      members.filter((member) => member.role === role),
    );
    if (from.length === 0 || to.length === 0) return 'it lacks a "from" or a "to" member';
    if ([...from, ...to].some(({ type }) => type !== 'way')) return 'its "from" or "to" is no way';
    const ways = [...from, ...via, ...to].filter(({ type }) => type === 'way');
    const absent = ways.find(({ id }) => !this.osm.ways.has(id));
    if (absent) return `way ${absent.id} is not in the file`;
    const isOnly = value.startsWith('only');
    const closed = ways.find(({ id }) => this.arcsOfWay.get(id)!.length === 0);
    // A turn out of or into a way that no truck uses needs no ban.
    if (closed && isOnly && closed !== from[0]) return `way ${closed.id} is not open to trucks`;
    if (closed && from.length === 1 && to.length === 1) return [];
    if (isOnly && to.length > 1) return 'it has several "to" members';

    // Of several "from" or "to" members, those that connect still hold.
    const paths: number[][] = [];
    let fault: string | undefined;
    if (from.length * to.length > MOST_PATHS) return 'it has too many members';
    for (const start of from) {
      for (const end of to) {
        const found = this.pathsBetween(start.id, via, end.id, value);
        if (typeof found === 'string') fault = found;
        else paths.push(...found);
      }
    }
    return paths.length > 0 ? paths : (fault ?? []);
  }

  place({ members }: OsmRelation): Position | null {
    const ordered = members.toSorted((a, b) => Number(b.role === 'via') - Number(a.role === 'via'));
    for (const { type, id } of ordered) {
      const nodeIds = type === 'node' ? [id] : (this.osm.ways.get(id)?.nodeIds ?? []);
      const position = nodeIds.map((nodeId) => this.positionOf(nodeId)).find(Boolean);
      if (position) return position;
    }
    return null;
  }

  private pathsBetween(
    fromWay: number,
    via: OsmRelation['members'],
    toWay: number,
    value: string,
  ): number[][] | string {
    const [starts, ends] = [this.arcsOfWay.get(fromWay)!, this.arcsOfWay.get(toWay)!];
    if (starts.length === 0 || ends.length === 0) return [];
    const viaWays = via.filter(({ type }) => type === 'way').map(({ id }) => id);
    let paths = (viaWays.length > 0 ? starts : this.arcsInto(starts, via[0]?.id)).flatMap((start) =>
      this.walk(start, viaWays, ends),
    );
    // On a single way, a U-turn goes back and any other turn goes on.
    const turnsBack = (arcs: number[]): boolean => arcs[0] === (arcs[1] ^ 1);
    if (fromWay === toWay && paths.some(turnsBack) && !paths.every(turnsBack))
      paths = paths.filter((arcs) => turnsBack(arcs) === value.endsWith('u_turn'));
    if (paths.length === 0) return 'its members do not connect';

    const legal = paths.filter((arcs) => arcs.every((arc) => this.isLegal(arc)));
    if (legal.length === 0 && value.startsWith('only') && paths.some(([arc]) => this.isLegal(arc)))
      return 'it leads against a one-way street';
    if (legal.length <= 1 || legal.every(turnsBack) || /_(entry|exit)$/.test(value)) return legal;
    // A way that runs through the junction leaves a choice, which the named turn settles.
    const named = legal.filter((arcs) => this.makesTurn(arcs, value));
    return named.length === 1
      ? named
      : 'its ways do not end at the junction, so the turn is unclear';
  }

  /** Without a via node, any junction that the two ways share will do. */
  private arcsInto(arcs: number[], nodeId: number | undefined): number[] {
    if (nodeId === undefined) return arcs;
    const position = this.positionOf(nodeId);
    const isThere = (arc: number): boolean =>
      !!position && distanceM(this.coordinates(arc).at(-1)!, position) <= this.snapM;
    return arcs.filter(isThere);
  }

  /** The paths from `start` over all the via ways, in any order, to one of `ends`. */
  private walk(start: number, viaWays: number[], ends: number[]): number[][] {
    const viaArcs = viaWays.flatMap((way) => this.arcsOfWay.get(way)!);
    const found: number[][] = [];
    const open = viaArcs.length <= 2 * MOST_VIA_ARCS ? [[start]] : [];
    for (let steps = 0; open.length > 0 && steps < MOST_PATHS * MOST_VIA_ARCS; steps++) {
      const path = open.pop()!;
      const follows = (arc: number): boolean => this.head(arc ^ 1) === this.head(path.at(-1)!);
      const isUsed = (arc: number): boolean => path.includes(arc) || path.includes(arc ^ 1);
      if (viaWays.every((way) => this.arcsOfWay.get(way)!.some(isUsed)))
        for (const end of ends.filter(follows)) found.push([...path, end]);
      for (const arc of viaArcs) if (follows(arc) && !isUsed(arc)) open.push([...path, arc]);
    }
    return found;
  }

  private makesTurn(arcs: number[], value: string): boolean {
    const wanted = Object.entries(ANGLES_DEG).find(([turn]) => value.endsWith(turn))?.[1];
    if (wanted === undefined) return false;
    const [from, to] = [this.coordinates(arcs[0]), this.coordinates(arcs.at(-1)!)];
    const turnDeg = bearingChangeDeg(
      bearingDeg(from.at(-2)!, from.at(-1)!),
      bearingDeg(to[0], to[1]),
    );
    return Math.abs(bearingChangeDeg(wanted, turnDeg)) < 55;
  }

  private positionOf(nodeId: number): Position | undefined {
    return this.nodes.positions[this.nodes.numberOf(nodeId)];
  }

  private coordinates(arc: number): Position[] {
    const { coordinates } = this.segments[arc >> 1];
    return arc & 1 ? coordinates.toReversed() : coordinates;
  }

  private head(arc: number): number {
    const { from, to } = this.segments[arc >> 1];
    return arc & 1 ? from : to;
  }

  private isLegal(arc: number): boolean {
    return this.segments[arc >> 1].direction !== (arc & 1 ? 'forward' : 'backward');
  }
}
