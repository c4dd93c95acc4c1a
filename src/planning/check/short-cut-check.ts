import { strongComponents } from '../../solver/graph/strong-components.js';
import { arcOf, segmentIdOf } from '../geometry/junctions.js';
import type { Job } from '../job/job.js';
import { leastThroughLengthM } from '../job/limits.js';
import type { Step } from '../plan.js';
import type { TurnCheck } from './turn-check.js';

/** Finds drives on local streets that serve nothing, and that public streets could have replaced. */
export class ShortCutCheck {
  /** Arc → a number that it shares with the rest of its through network, or -1. */
  private networkOf?: Int32Array;

  constructor(
    private readonly job: Job,
    private readonly turnCheck: TurnCheck,
  ) {}

  /** The step at which each such drive begins. */
  shortCutsIn(steps: Step[]): number[] {
    const arcs = steps.map((step) => arcOf(step.segmentId, step.reversed));
    const shortCuts: number[] = [];
    let lastPublic = -1;
    steps.forEach((step, at) => {
      if (this.job.local.has(step.segmentId)) return;
      const isIdle = (between: Step, offset: number): boolean =>
        between.action === 'deadhead' && !between.stop && !this.passesYard(arcs[first + offset]);
      const first = lastPublic + 1;
      if (first > 0 && first < at && !steps[lastPublic].stop) {
        if (steps.slice(first, at).every(isIdle) && this.areLinked(arcs[lastPublic], arcs[at]))
          shortCuts.push(first);
      }
      lastPublic = at;
    });
    return shortCuts;
  }

  private passesYard(arc: number): boolean {
    return this.job.refills.some((site) => site.arc === arc);
  }

  private areLinked(arc: number, other: number): boolean {
    this.networkOf ??= this.throughNetworks();
    return this.networkOf[arc] >= 0 && this.networkOf[arc] === this.networkOf[other];
  }

  /** Turns are judged one by one, so the arcs inside longer restrictions and medians are left out. */
  private throughNetworks(): Int32Array {
    const { network, junctions, turnShapes, restrictions, local } = this.job;
    const paths = [...restrictions.map(({ arcs }) => arcs), ...turnShapes.medianUTurns];
    const inner = new Set(paths.flatMap((arcs) => arcs.slice(1, -1)));
    const isPublic = (arc: number): boolean =>
      this.turnCheck.isOpen(arc) && !local.has(segmentIdOf(arc)) && !inner.has(arc);
    const [tail, head]: number[][] = [[], []];
    for (const arc of [...junctions.tail.keys()].filter(isPublic)) {
      for (const next of junctions.exits(junctions.head(arc))) {
        if (!isPublic(next) || !this.turnCheck.allows(arc, next)) continue;
        tail.push(arc);
        head.push(next);
      }
    }
    const nodeCount = junctions.tail.length;
    const { count, componentOf } = strongComponents({ nodeCount, tail, head });
    const onCycle = new Set(
      tail.filter((arc, turn) => componentOf[arc] === componentOf[head[turn]]),
    );
    const lengthsM = new Float64Array(count);
    for (const arc of onCycle) lengthsM[componentOf[arc]] += junctions.segment(arc).lengthM;
    const leastM = leastThroughLengthM(network.segments, local);
    return componentOf.map((part, arc) =>
      onCycle.has(arc) && lengthsM[part] >= leastM ? part : -1,
    );
  }
}
