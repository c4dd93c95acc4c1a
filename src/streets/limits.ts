const MIB = 1024 * 1024;

/** What one file may hold. Each limit leaves room above a city of 500,000 segments. */
export const LIMITS = {
  /** The file as uploaded. */
  fileBytes: 1024 * MIB,
  /** All that comes out of its archives and compressed blocks. */
  unpackedBytes: 2048 * MIB,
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

export type Limits = typeof LIMITS;
