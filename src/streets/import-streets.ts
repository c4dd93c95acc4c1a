import type { ImportOptions } from './import-options.js';
import type { StreetNetwork } from './network.js';
import type { IssueLayer, NetworkReport } from './report.js';

export { importOptionsSchema, type ImportOptions } from './import-options.js';
export type { IssueLayer, NetworkReport } from './report.js';

export interface ImportProgress {
  phase: 'reading' | 'connecting' | 'checking';
  /** Features read so far. */
  features: number;
}

export interface ImportResult {
  network: StreetNetwork;
  report: NetworkReport;
  issues: IssueLayer;
}

/** Turns a street file of any supported format into a routable network. */
export function importStreets(
  path: string,
  options: ImportOptions = {},
  onProgress?: (progress: ImportProgress) => void,
): Promise<ImportResult> {
  return Promise.reject(new Error(`Not written yet: ${path}`, { cause: [options, onProgress] }));
}
