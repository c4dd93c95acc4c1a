import { Column, PrimaryColumn } from 'typeorm';

/** The columns of every resource. The tables themselves are defined in migrations/. */
export abstract class StoredRow {
  @PrimaryColumn('uuid') id!: string;
  /** Rises with each row of a table. Lists are ordered and paged by it. */
  @Column({ type: 'bigint', insert: false, update: false }) seq!: string;
  @Column({ type: 'timestamptz', insert: false, update: false }) createdAt!: Date;
}
