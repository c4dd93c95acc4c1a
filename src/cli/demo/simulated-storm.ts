import { randomUUID } from 'node:crypto';
import type { INestApplication } from '@nestjs/common';
import { JobsService } from '../../api/jobs/jobs.service.js';
import { NetworksService } from '../../api/networks/networks.service.js';
import { PublicationsService } from '../../api/publications/publications.service.js';
import { RequiredSetsService } from '../../api/required-sets/required-sets.service.js';
import { SAMPLE_NETWORK_ID, SampleTown, waitFor } from '../../api/sample/sample-town.js';
import { Database } from '../../api/storage/database.js';
import { loadNetwork } from '../../api/storage/network-store.js';
import { loadPlan } from '../../api/storage/plan-store.js';
import { Random } from '../../common/random.js';
import type { Tour } from '../../planning/plan.js';
import { pause } from '../../platform/timing.js';
import type { VehicleFix } from '../../streets/traces/fix.js';
import { simulateTrace, type SimulatedStep } from '../../streets/traces/simulate-trace.js';
import { asPlanned, fallingBehind, leavingTour, skippingStreet } from './mishaps.js';

/** The storm began this long ago, so that there is something to see at once. It goes on in real time. */
const HEAD_START_MS = 20 * 60_000;
const FIX_EVERY_S = 4;
const REPORT_EVERY_MS = 2000;
/** The steps that two of the trucks drive before their mishaps. */
const [STEPS_BEFORE_SKIP, STEPS_BEFORE_LEAVING] = [12, 18];

/** Four trucks on the sample town: one skips a street, one is late, and one leaves its tour. */
export class SimulatedStorm {
  private readonly random = new Random(1);
  private readonly database: Database;
  private jobId: string = randomUUID();
  private publicationId = '';
  /** The fixes that are not reported yet. */
  private pending: VehicleFix[] = [];

  constructor(private readonly app: INestApplication) {
    this.database = app.get(Database);
  }

  /** Gives false if `stop` aborts first. */
  async start(stop: AbortSignal): Promise<boolean> {
    const startMs = Date.now() - HEAD_START_MS;
    if (!(await this.publishPlan(startMs, stop))) return false;
    const { snapshotId } = await this.database.jobs.get(this.jobId);
    const network = await loadNetwork(this.database.sql, snapshotId);
    const tours = await this.tours();
    const { driven, skipped } = skippingStreet(network, tours[0].steps, STEPS_BEFORE_SKIP);
    const drives = [
      driven,
      fallingBehind(tours[1].steps),
      leavingTour(network, tours[2].steps, STEPS_BEFORE_LEAVING),
      asPlanned(tours[3].steps),
    ];
    this.pending = tours.flatMap((tour, at) => this.fixesOf(tour, drives[at], startMs));

    const { vehicle, steps } = tours[0];
    const skippedS = steps.slice(0, skipped).reduce((sum, step) => sum + step.durationS, 0);
    await this.database.skips.add(snapshotId, vehicle, {
      segmentId: steps[skipped].segmentId,
      time: new Date(startMs + 1000 * skippedS).toISOString(),
      position: steps[skipped].coordinates[0],
    });
    await this.report();
    return true;
  }

  /** Reports the trucks' positions until `stop` aborts. They drive each re-plan as it is planned. */
  async run(stop: AbortSignal): Promise<void> {
    while (await pause(REPORT_EVERY_MS, stop)) {
      await this.report();
      const publication = await this.database.publications.findOne({ id: this.publicationId });
      if (!publication || publication.jobId === this.jobId) continue;
      this.jobId = publication.jobId;
      const tours = await this.tours();
      this.pending = tours.flatMap((tour) => this.fixesOf(tour, asPlanned(tour.steps), Date.now()));
    }
  }

  private async publishPlan(startMs: number, stop: AbortSignal): Promise<boolean> {
    const [networks, jobs] = [this.app.get(NetworksService), this.app.get(JobsService)];
    await this.app.get(SampleTown).upload();
    if (!(await waitFor('ready', () => networks.get(SAMPLE_NETWORK_ID), stop))) return false;
    const set = await this.app.get(RequiredSetsService).create(randomUUID(), {
      networkId: SAMPLE_NETWORK_ID,
      name: 'Simulated storm',
      rules: [1, 2, 3].map((priority) => ({
        where: { priority },
        service: 'both-sides',
        priority,
      })),
    });
    await jobs.create(this.jobId, {
      requiredSetId: set.id,
      fleet: [{ name: 'Simulated plow', count: 4 }],
      speeds: { serviceKph: 15 },
      startAt: new Date(startMs).toISOString(),
      timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
      // Ending by iterations makes it the same storm on every machine.
      maxIterations: 300,
      timeLimitS: 60,
    });
    if (!(await waitFor('succeeded', () => jobs.get(this.jobId), stop))) return false;
    this.publicationId = (await this.app.get(PublicationsService).publish(this.jobId)).id;
    return true;
  }

  private async tours(): Promise<Tour[]> {
    const { planId } = await this.database.jobs.get(this.jobId);
    return (await loadPlan(this.database.sql, planId!)).tours;
  }

  private fixesOf({ vehicle }: Tour, steps: SimulatedStep[], startMs: number): VehicleFix[] {
    const simulation = { random: this.random, everyS: FIX_EVERY_S, noiseM: 3, startMs };
    return [...simulateTrace(steps, simulation)].map((fix) => ({ ...fix, vehicle }));
  }

  private async report(): Promise<void> {
    const nowMs = Date.now();
    await this.database.fixes.add(this.pending.filter(({ timeMs }) => timeMs <= nowMs));
    this.pending = this.pending.filter(({ timeMs }) => timeMs > nowMs);
  }
}
