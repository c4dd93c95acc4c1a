import type { RoadGraph, RoadGraphData, Turn } from '../../graph/road-graph.js';
import type { Task } from '../../problem.js';
import type { Model } from '../model/model.js';
import { sum } from '../sum.js';
import { loadsOf, type Loads } from './least-refills.js';

/** With more arcs in all its copies of the streets, the relaxation is too slow, and the stages are ignored. */
const MAX_STAGED_ARCS = 300_000;

export type Measure = 'cost' | 'duration';

/** Vehicles that start and end at the same places, with the arcs by which they leave and reach the hub. */
export interface Depot {
  leaving: number;
  returning: number;
  leastRoutes: number;
  mostRoutes: number;
}

export interface OneWalk {
  graph: RoadGraphData;
  tasks: Task[];
  hub: number;
  /** Whether every drive costs the same both ways, so that directions can be ignored. */
  isUndirected: boolean;
  /** The best plan deadheads no arc more often than this. */
  mostDeadheads: number;
  /** Node → the node of the fleet's graph that it stands for, or -1 for an added one. */
  nodeOf: number[];
  /** Task → what one pass takes of a load, and the least that it adds to the arc driven. */
  demands: number[];
  extras: number[];
  depots: Depot[];
  /** One arc for each refill site, driven once for each refill. */
  refills: number[];
  loads: Loads | undefined;
  /** The arcs that the fleet's rules count, which must not be merged with others. */
  countedArcs: number[];
}

/**
 * All routes of a plan as one closed walk, which passes a hub between them. Where stages come in strict
 * order, each has a copy of the streets, and a route can only move on to a later one:
 *
 *     hub ──▶ start ─▶ streets of stage 0 ─▶ streets of stage 1 ─▶ end ──▶ hub
 *                          ▲ ▼ refill            ▲ ▼ refill
 */
export function oneWalkOf(model: Model, passes: number[], measure: Measure): OneWalk {
  const { graph: costs, durations = costs, kinds, refills: sites = [], tasks } = model.problem;
  const { visits } = model;
  const streets = measure === 'cost' ? costs : durations;
  const isStaged = visits.strictStageCount * streets.arcCount <= MAX_STAGED_ARCS;
  const stageCount = isStaged ? Math.max(1, visits.strictStageCount) : 1;
  const stageOf = (pass: number): number => (stageCount > 1 ? model.stageOf[pass] : 0);
  const builder = new StagedGraph(streets, costs, stageCount);
  const hub = builder.addNode();

  const walkTasks = new Map<number, Task>();
  const [demands, extras]: number[][] = [[], []];
  /** The nodes at which a route may finish a stage or itself, each with the first stage that it may be in. */
  const lastNodes = new Map<number, number>();
  const mayFinishAt = (node: number, stage: number): void =>
    void lastNodes.set(node, Math.min(stage, lastNodes.get(node) ?? stage));
  for (const pass of passes) {
    const known = walkTasks.get(model.task[pass]);
    if (known) {
      known.passes++;
      continue;
    }
    const { arcs } = tasks[model.task[pass]];
    const stage = stageOf(pass);
    walkTasks.set(model.task[pass], {
      arcs: arcs.map((arc) => builder.arc(arc, stage)),
      passes: 1,
    });
    for (const arc of arcs) mayFinishAt(streets.head[arc], stage);
    const extraOf = (visit: number): number =>
      visits[measure][visit] - streets.cost[visits.subject[visit]];
    demands.push(model.demand[pass]);
    extras.push(Math.min(...visits.ofPass(pass).map(extraOf)));
  }

  const active = model.vehicles.filter(({ count }) => count > 0);
  for (const { startNode } of active) mayFinishAt(startNode, 0);
  const lastStage = stageCount - 1;
  for (const [node, first] of lastNodes)
    for (let stage = first; stage < lastStage; stage++)
      builder.addArc(builder.node(node, stage), builder.node(node, stage + 1));
  let anywhere = -1;
  if (active.some(({ kind }) => kinds[kind].end === 'anywhere')) {
    anywhere = builder.addNode();
    for (const node of lastNodes.keys()) builder.addArc(builder.node(node, lastStage), anywhere);
  }

  const countedFrom = builder.arcCount;
  const depots = new Map<string, Depot>();
  const { fleet } = model;
  for (const { kind, startNode, isUnderway } of active) {
    const { end = startNode } = kinds[kind];
    const key = `${startNode} ${end}`;
    if (!depots.has(key)) {
      const endNode = end === 'anywhere' ? anywhere : builder.node(end, lastStage);
      const leaving = builder.addDetour(hub, startNode);
      const returning = builder.addDetour(endNode, hub);
      depots.set(key, { leaving, returning, leastRoutes: 0, mostRoutes: 0 });
    }
    depots.get(key)!.mostRoutes += fleet[kind];
    depots.get(key)!.leastRoutes += isUnderway ? fleet[kind] : 0;
  }
  const refills = (visits.refills.length > 0 ? sites : []).flatMap(({ node, cost, duration = 0 }) =>
    Array.from({ length: stageCount }, (_, stage) => {
      const site = builder.node(node, stage);
      return builder.addDetour(site, site, measure === 'cost' ? cost : duration);
    }),
  );
  return {
    graph: builder.build(),
    tasks: [...walkTasks.values()],
    hub,
    isUndirected: model.places.isSymmetric && stageCount === 1 && refills.length === 0,
    // One shortest path leads to each pass, to a refill before it, and to each route's end.
    mostDeadheads: 2 * passes.length + sum(fleet),
    loads: loadsOf(model, passes, measure),
    nodeOf: builder.nodeOf,
    demands,
    extras,
    depots: [...depots.values()],
    refills,
    countedArcs: Array.from(
      { length: builder.arcCount - countedFrom },
      (_, at) => countedFrom + at,
    ),
  };
}

/** A copy of the streets for each stage, and added nodes and arcs, which make no turns. */
class StagedGraph {
  readonly nodeOf: number[] = [];
  private readonly tail: number[] = [];
  private readonly head: number[] = [];
  private readonly cost: number[] = [];
  private readonly turns: Turn[] = [];
  private readonly serviceOnly: number[] = [];

  /** `bans` is the graph of costs, as durations need not repeat which drives are forbidden. */
  constructor(
    private readonly streets: RoadGraph,
    bans: RoadGraph,
    stageCount: number,
  ) {
    const turns = streets.data.turns.concat(
      streets === bans ? [] : bans.data.turns.filter(([, , cost]) => cost === Infinity),
    );
    for (let stage = 0; stage < stageCount; stage++) {
      for (let node = 0; node < streets.nodeCount; node++) this.nodeOf.push(node);
      streets.cost.forEach((cost, arc) =>
        this.addArc(this.node(streets.tail[arc], stage), this.node(streets.head[arc], stage), cost),
      );
      for (const [arc, next, cost] of turns)
        this.turns.push([this.arc(arc, stage), this.arc(next, stage), cost]);
      for (const arc of bans.data.serviceOnly ?? []) this.serviceOnly.push(this.arc(arc, stage));
    }
  }

  get arcCount(): number {
    return this.tail.length;
  }

  node(node: number, stage: number): number {
    return stage * this.streets.nodeCount + node;
  }

  arc(arc: number, stage: number): number {
    return stage * this.streets.arcCount + arc;
  }

  addNode(): number {
    return this.nodeOf.push(-1) - 1;
  }

  addArc(from: number, to: number, cost = 0): number {
    this.head.push(to);
    this.cost.push(cost);
    return this.tail.push(from) - 1;
  }

  /** Two arcs by way of a node of their own, so that no other is parallel to them. Returns the first. */
  addDetour(from: number, to: number, cost = 0): number {
    const via = this.addNode();
    this.addArc(via, to);
    return this.addArc(from, via, cost);
  }

  build(): RoadGraphData {
    const { tail, head, cost, turns, serviceOnly } = this;
    const opposite = tail.map(() => -1);
    return { nodeCount: this.nodeOf.length, tail, head, cost, opposite, turns, serviceOnly };
  }
}
