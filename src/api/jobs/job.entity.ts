import { Column, Entity } from 'typeorm';
import type { JobOptions, ReplanRequest } from '../../planning/index.js';
import type { Summary } from '../../planning/plan.js';
import { WorkItem } from '../../platform/database/work-item.js';
import type { JobProgress } from './jobs.schemas.js';
import type { Headline } from './summary.schemas.js';

/** It holds on to its own input, so later uploads, edits and deletions do not touch it. */
@Entity('job')
export class Job extends WorkItem<JobProgress> {
  @Column('text') name!: string;
  @Column('uuid', { nullable: true }) networkId!: string | null;
  @Column('integer') networkVersion!: number;
  @Column('uuid', { nullable: true }) requiredSetId!: string | null;
  @Column('uuid', { nullable: true }) scheduleId!: string | null;
  @Column('timestamptz', { nullable: true }) scheduledFor!: Date | null;
  @Column('uuid', { nullable: true }) previousJobId!: string | null;
  @Column('json') options!: JobOptions;
  @Column('json', { nullable: true }) replan!: ReplanRequest | null;
  @Column('uuid', { array: true }) layerIds!: string[];
  @Column('uuid') snapshotId!: string;
  @Column('uuid') requirementsId!: string;
  /** The plan to re-plan, or else to stay close to. */
  @Column('uuid', { nullable: true }) previousPlanId!: string | null;
  @Column('uuid', { nullable: true }) planId!: string | null;
  @Column('json', { nullable: true }) summary!: Summary | null;
  @Column('json', { nullable: true }) headline!: Headline | null;
  /** Its worker is to end the search and keep the best tours. */
  @Column('boolean') stopRequested!: boolean;
  /** A later run of its schedule has succeeded, so `gis.tours` leaves it out. */
  @Column('boolean') superseded!: boolean;
}
