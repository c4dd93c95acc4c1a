import type { Layers } from '../planning/rules/layers.js';
import type { ImportResult } from '../streets/import-streets.js';
import { applyCorrections, type CorrectionResult } from './apply-corrections.js';
import { describeCorrected } from './corrected-report.js';
import type { Correction } from './correction-schema.js';

export interface CorrectedImport extends ImportResult {
  /** As given, but each with its anchor once it has one. */
  corrections: Correction[];
  results: CorrectionResult[];
}

/** Gives the corrected network, with a report and issues that describe it. `imported` is not changed. */
export function correctImport(
  imported: ImportResult,
  corrections: Correction[],
  layers: Layers = {},
): CorrectedImport {
  if (corrections.length === 0) return { ...imported, corrections, results: [] };
  const corrected = applyCorrections(imported.network, corrections, imported.report.fields, layers);
  return {
    network: corrected.network,
    ...describeCorrected(imported, corrected),
    corrections: corrected.applied.map(({ correction }) => correction),
    results: corrected.applied.map(({ status, message, location }) => ({
      status,
      message,
      location,
    })),
  };
}
