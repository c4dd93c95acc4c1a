import { Column, In } from 'typeorm';
import type { Failure } from '../failure.js';
import { StoredRow } from './stored-row.js';

export type WorkStatus = 'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled';

export const UNFINISHED = In<WorkStatus>(['queued', 'running']);

/** For a time column: leases and ages go by the database's clock, which all processes share. */
export const NOW = (): string => 'now()';

/** A row that a worker takes from `queued` to an end. api/storage/work-ledger.ts makes the moves. */
export abstract class WorkItem<Progress extends object = object> extends StoredRow {
  @Column('text') status!: WorkStatus;
  /** How often it was claimed. Only the attempt with this number may write to the row. */
  @Column('integer') attempts!: number;
  /** The attempts that crashed. One that was handed back at a shutdown does not count. */
  @Column('integer') failures!: number;
  /** While queued, it is not delivered before this. */
  @Column('timestamptz') availableAt!: Date;
  /** While running, its worker counts as dead after this. */
  @Column('timestamptz', { nullable: true }) leaseUntil!: Date | null;
  @Column('json', { nullable: true }) progress!: Progress | null;
  @Column('json', { nullable: true }) error!: Failure | null;
  @Column('timestamptz', { nullable: true }) startedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}
