import { getHeapStatistics } from 'node:v8';
import { InputError } from '../common/input-error.js';

const MIB = 1024 * 1024;

/** What one file may hold. Each limit leaves room above a city of 500,000 segments. */
export const LIMITS = {
  /** The file as uploaded. */
  fileBytes: 1024 * MIB,
  /** All that comes out of its archives and compressed blocks. */
  unpackedBytes: 2048 * MIB,
  /** Unpacked to packed size, beyond the first 64 MiB. Real data stays far below it. */
  compressionRatio: 400,
  /** Archives inside archives, the outermost included. */
  archiveDepth: 3,
  archiveEntries: 5000,
  /** Levels of JSON values, XML elements or geometry collections. */
  nestingDepth: 64,
  /** One feature, row, element or PBF block. */
  recordBytes: 64 * MIB,
  features: 1_000_000,
  segments: 1_000_000,
  vertices: 12_000_000,
  /** All nodes of an OSM file, whether on a street or not. */
  osmNodes: 30_000_000,
};

const COUNTED: Record<keyof typeof LIMITS, string> = {
  fileBytes: 'bytes',
  unpackedBytes: 'bytes when unpacked',
  compressionRatio: 'bytes unpacked for each packed byte',
  archiveDepth: 'levels of archives inside archives',
  archiveEntries: 'files in one archive',
  nestingDepth: 'levels of nesting',
  recordBytes: 'bytes in one record',
  features: 'features',
  segments: 'segments',
  vertices: 'vertices',
  osmNodes: 'OpenStreetMap nodes',
};

export function enforceLimit(limit: keyof typeof LIMITS, amount: number): void {
  if (amount <= LIMITS[limit]) return;
  throw new InputError(
    'limit_exceeded',
    `The file exceeds the limit of ${LIMITS[limit].toLocaleString('en')} ${COUNTED[limit]}; export only the area and the layer that you need.`,
  );
}

export function enforceUnpackedSize(unpackedBytes: number, packedBytes: number): void {
  enforceLimit('unpackedBytes', unpackedBytes);
  if (unpackedBytes > 64 * MIB) enforceLimit('compressionRatio', unpackedBytes / packedBytes);
}

/** Refuses while there is room to, as running out of heap ends a process without a message. */
export function enforceHeapRoom(): void {
  const { used_heap_size: usedBytes, heap_size_limit: limitBytes } = getHeapStatistics();
  if (usedBytes < 0.8 * limitBytes) return;
  throw new InputError(
    'limit_exceeded',
    `The file needs more than the ${Math.round(limitBytes / MIB)} MiB of memory that an import may use; export a smaller area or fewer attributes, or raise Node's --max-old-space-size.`,
  );
}
