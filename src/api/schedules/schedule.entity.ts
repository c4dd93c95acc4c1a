import { Column, Entity } from 'typeorm';
import type { JobOptions } from '../../planning/index.js';
import { StoredRow } from '../../platform/database/stored-row.js';

@Entity('schedule')
export class Schedule extends StoredRow {
  @Column('text') name!: string;
  @Column('text') cron!: string;
  @Column('text') timezone!: string;
  @Column('uuid') networkId!: string;
  @Column('uuid') requiredSetId!: string;
  @Column('json') options!: JobOptions;
  @Column('uuid', { array: true }) layerIds!: string[];
  /** The slot that has yet to fire, which after an outage lies in the past. Null while paused. */
  @Column('timestamptz', { nullable: true }) nextRunAt!: Date | null;
  @Column('integer') skippedSlots!: number;
}
