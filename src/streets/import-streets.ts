import { parseInput } from '../common/parse-input.js';
import { buildFromFeatures, buildFromOsm, type Built } from './build-network.js';
import { Findings } from './findings.js';
import { importOptionsSchema, type ImportOptions } from './import-options.js';
import { lengthOf, measureNetwork } from './measure-network.js';
import type { StreetNetwork } from './network.js';
import { readFile } from './read-file.js';
import { Reading } from './reading.js';
import type { IssueLayer, NetworkReport } from './report.js';
import type { FileInput } from './source/file-input.js';
import { counted, spokenLength } from './wording.js';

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
export async function importStreets(
  file: FileInput,
  options: ImportOptions = {},
  onProgress?: (progress: ImportProgress) => void,
): Promise<ImportResult> {
  const checked = parseInput(importOptionsSchema, options, 'import options');
  const reading = new Reading(checked, 'streets', (features) =>
    onProgress?.({ phase: 'reading', features }),
  );
  onProgress?.({ phase: 'reading', features: 0 });
  await readFile(file, reading);

  const features = reading.osm?.ways.size ?? reading.features.length;
  onProgress?.({ phase: 'connecting', features });
  const findings = new Findings();
  const built = reading.osm
    ? buildFromOsm(reading.osm, checked, findings)
    : buildFromFeatures(reading.features, checked, findings);

  onProgress?.({ phase: 'checking', features });
  const report = writeReport(reading, built, findings);
  return { network: built.network, report, issues: findings.layer() };
}

function writeReport(
  reading: Reading,
  { network, details }: Built,
  findings: Findings,
): NetworkReport {
  const measures = measureNetwork(network, findings);
  warnOfSkipped(findings);
  const skipped = findings.skipped();
  return {
    format: reading.format,
    layer: reading.layer,
    layers: reading.layers,
    encoding: reading.encoding,
    crs: reading.crs!,
    features: details.features,
    ...measures,
    fields: details.fields,
    onewayValues: details.onewayValues,
    speedUnit: details.speedUnit,
    snapM: details.snapM,
    crossings: details.crossings,
    repairs: {
      gap_closed: findings.count('gap_closed'),
      t_junction: findings.count('t_junction'),
      crossing_joined: findings.count('crossing_joined'),
      duplicate_merged: findings.count('duplicate_merged'),
    },
    skipped,
    skippedLengthM: lengthOf(skipped),
    warnings: findings.allWarnings(reading.warnings),
    attributes: details.attributes,
  };
}

function warnOfSkipped(findings: Findings): void {
  const skipped = findings.skipped().filter(({ reason }) => reason !== 'duplicate');
  if (skipped.length === 0) return;
  const reasons = skipped.map(
    ({ reason, features, lengthM }) =>
      `${counted(features, 'feature')} as "${reason.replaceAll('_', ' ')}"${lengthM > 0 ? ` (${spokenLength(lengthM)})` : ''}`,
  );
  findings.warn('features_skipped', `Left out: ${reasons.join(', ')}.`);
}
