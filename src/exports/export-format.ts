import type { Plan } from '../planning/plan.js';
import type { ExportOptions } from './export-options.js';

export type Chunk = string | Uint8Array;

/** What to write. `plan.tours` holds only the chosen tours, while the summary is the whole job's. */
export interface ExportRequest extends ExportOptions {
  plan: Plan;
  title: string;
}

export interface Format {
  contentType: string;
  extension: string;
  /** Pieces of any size, made only as they are read. */
  write: (request: ExportRequest) => Iterable<Chunk>;
}
