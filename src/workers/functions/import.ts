import { loadJobLayers, saveFeatures } from '../../api/storage/feature-store.js';
import { saveNetwork } from '../../api/storage/network-store.js';
import {
  loadUncorrected,
  saveUncorrected,
  type StoredImport,
} from '../../api/storage/uncorrected-store.js';
import { followNetwork } from '../../api/threads/functions/required-sets.js';
import type { CorrectionResult } from '../../corrections/apply-corrections.js';
import { correctImport } from '../../corrections/correct-import.js';
import type { Anchor, Correction } from '../../corrections/correction-schema.js';
import { layersOfSelectors } from '../../planning/rules/layers.js';
import { copyBlobToFile } from '../../platform/storage/scratch-file.js';
import type { CallContext } from '../../platform/threads/calls.js';
import { compareNetworks } from '../../streets/compare-networks.js';
import {
  importStreets,
  type ImportOptions,
  type ImportResult,
} from '../../streets/import-streets.js';
import type { Warning } from '../../streets/network.js';

interface StreetFile {
  fileId: string;
  scratchPath: string;
  options: ImportOptions;
}

export interface ImportedNetwork extends StoredImport {
  correctionResults: CorrectionResult[];
  /** For each correction, its anchor if it got that here. */
  newAnchors: (Anchor | undefined)[];
}

/** With `stored`, an earlier reading of the file is corrected, and the file is not read. */
async function importNetwork(
  input: { file: StreetFile; stored?: StoredImport; corrections: Correction[] },
  context: CallContext,
): Promise<ImportedNetwork> {
  const { sql } = context;
  const { stored, corrections } = input;
  const imported = await (stored ? loadUncorrected(sql, stored) : readFile(input.file, context));
  const layers = await loadJobLayers(sql, layersOfSelectors(corrections));
  const corrected = correctImport(imported, corrections, layers);
  context.report({ phase: 'storing', features: corrected.report.features });
  return {
    snapshotId: await saveNetwork(sql, corrected.network),
    issuesId: await saveFeatures(sql, corrected.issues),
    report: corrected.report,
    uncorrectedId:
      corrections.length === 0
        ? null
        : (stored?.uncorrectedId ?? (await saveUncorrected(sql, imported))),
    correctionResults: corrected.results,
    newAnchors: corrected.corrections.map(({ anchor }, at) =>
      corrections[at].anchor ? undefined : anchor,
    ),
  };
}

/** What importing the file again would change. */
async function compareWithFile(
  input: { file: StreetFile; stored: StoredImport },
  context: CallContext,
): Promise<Warning[]> {
  const { network } = await readFile(input.file, context);
  return compareNetworks((await loadUncorrected(context.sql, input.stored)).network, network);
}

async function readFile(
  { fileId, scratchPath, options }: StreetFile,
  { sql, report }: CallContext,
): Promise<ImportResult> {
  await copyBlobToFile(sql, fileId, scratchPath);
  return importStreets(scratchPath, options, report);
}

export const functions = { importNetwork, compareWithFile, followNetwork };

export type ImportFunctions = typeof functions;
