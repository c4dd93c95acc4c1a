import { z } from 'zod';
import { MIGRATIONS } from '../../../migrations/index.js';

// A backup is gzipped JSON lines: a head, then for each table a heading and its rows. Each value is
// in PostgreSQL's own text form, which every version of it, embedded or not, reads back exactly.

export const BACKUP_KIND = 'curbline-backup';
/** Raise it when the layout of the file changes, and go on reading the older ones. */
export const BACKUP_FORMAT = 1;

export const headSchema = z.object({
  kind: z.literal(BACKUP_KIND),
  format: z.int(),
  /** Of the Curbline that wrote it. */
  version: z.string(),
  createdAt: z.string(),
  /** The schema that its rows fit. */
  migrations: z.array(z.string()),
});

export const headingSchema = z.object({ table: z.string(), columns: z.array(z.string()) });

export const rowSchema = z.array(z.string().nullable());

export type Head = z.infer<typeof headSchema>;
export type Heading = z.infer<typeof headingSchema>;
export type Row = z.infer<typeof rowSchema>;

/** The number of rows, by table. */
export type RowCounts = Record<string, number>;

export function areKnownMigrations(names: string[]): boolean {
  return names.every((name) => MIGRATIONS.some((migration) => migration.name === name));
}
