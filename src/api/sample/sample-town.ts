import { createReadStream } from 'node:fs';
import { Injectable } from '@nestjs/common';
import { packageFile } from '../../common/package-file.js';
import type { Failure } from '../../platform/failure.js';
import { writeBlob } from '../../platform/storage/blobs.js';
import { pause } from '../../platform/timing.js';
import { JobsService } from '../jobs/jobs.service.js';
import { NetworksService } from '../networks/networks.service.js';
import { RequiredSetsService } from '../required-sets/required-sets.service.js';
import { Database } from '../storage/database.js';

// With fixed ids, a seeding that is cut short, or that several processes start, makes one of each.
export const SAMPLE_NETWORK_ID = '5a3b1e00-0000-4000-8000-000000000001';
const SAMPLE_SET_ID = '5a3b1e00-0000-4000-8000-000000000002';
export const SAMPLE_JOB_ID = '5a3b1e00-0000-4000-8000-000000000003';

const FILE_NAME = 'sample-town.geojson';
const SETUP_STEP = 'sample-town';
const TIME_LIMIT_S = 3;
const POLL_MS = 250;

/** Gives a new installation something to look at. Once deleted, it does not come back. */
@Injectable()
export class SampleTown {
  constructor(
    private readonly database: Database,
    private readonly networks: NetworksService,
    private readonly sets: RequiredSetsService,
    private readonly jobs: JobsService,
  ) {}

  /** Uploads the town, unless this installation has had it or has networks of its own. */
  async upload(): Promise<boolean> {
    const { setupSteps, networks, sql } = this.database;
    if (await setupSteps.isDone(SETUP_STEP)) return false;
    if (await networks.hasOtherThan(SAMPLE_NETWORK_ID)) return false;
    const blobId = await writeBlob(sql, createReadStream(packageFile(`examples/${FILE_NAME}`)));
    const form = { name: 'Sample town (generated)' };
    await this.networks.create(SAMPLE_NETWORK_ID, { blobId, name: FILE_NAME }, form);
    return true;
  }

  /** Waits for workers to import and plan it. Gives false if `signal` aborts first. */
  async plan(signal: AbortSignal): Promise<boolean> {
    if (!(await waitFor('ready', () => this.networks.get(SAMPLE_NETWORK_ID), signal))) return false;
    await this.sets.create(SAMPLE_SET_ID, { networkId: SAMPLE_NETWORK_ID, name: 'Every street' });
    await this.jobs.create(SAMPLE_JOB_ID, {
      requiredSetId: SAMPLE_SET_ID,
      timeLimitS: TIME_LIMIT_S,
    });
    await this.database.setupSteps.markDone(SETUP_STEP);
    return waitFor('succeeded', () => this.jobs.get(SAMPLE_JOB_ID), signal);
  }
}

/** Gives false if `signal` aborts first. */
export async function waitFor(
  wanted: string,
  read: () => Promise<{ status: string; error: Failure | null }>,
  signal: AbortSignal,
): Promise<boolean> {
  while (await pause(POLL_MS, signal)) {
    const { status, error } = await read();
    if (status === wanted) return true;
    if (status === 'failed' || status === 'cancelled') throw new Error(error?.message ?? status);
  }
  return false;
}
