// The geometry and index files of a Shapefile, with a PolyLine for each step. The format counts
// lengths in 16-bit words, and is big-endian in its bookkeeping but little-endian in its data.
import type { Step } from '../../planning/plan.js';
import { boundingBox, type Box } from '../../streets/geometry/geodesy.js';
import { boxOfSteps } from '../steps.js';

const FILE_CODE = 9994;
const VERSION = 1000;
const POLYLINE = 3;
const FILE_HEADER_BYTES = 100;
const RECORD_HEADER_BYTES = 8;
/** Shape type, bounds, counts of parts and points, and the start of the one part. */
const POLYLINE_HEADER_BYTES = 48;
const POINT_BYTES = 16;
const INDEX_ENTRY_BYTES = 8;
const RECORDS_PER_CHUNK = 512;

export function* shpFile(steps: Step[]): Generator<Buffer> {
  const bodyBytes = steps.reduce((sum, step) => sum + RECORD_HEADER_BYTES + contentBytes(step), 0);
  yield fileHeader(steps, bodyBytes);
  for (let first = 0; first < steps.length; first += RECORDS_PER_CHUNK) {
    const batch = steps.slice(first, first + RECORDS_PER_CHUNK);
    yield Buffer.concat(batch.map((step, index) => record(step, first + index + 1)));
  }
}

export function* shxFile(steps: Step[]): Generator<Buffer> {
  const index = Buffer.alloc(INDEX_ENTRY_BYTES * steps.length);
  let offset = FILE_HEADER_BYTES;
  for (const [at, step] of steps.entries()) {
    index.writeInt32BE(offset / 2, INDEX_ENTRY_BYTES * at);
    index.writeInt32BE(contentBytes(step) / 2, INDEX_ENTRY_BYTES * at + 4);
    offset += RECORD_HEADER_BYTES + contentBytes(step);
  }
  yield fileHeader(steps, index.length);
  yield index;
}

function contentBytes({ coordinates }: Step): number {
  return POLYLINE_HEADER_BYTES + POINT_BYTES * coordinates.length;
}

function fileHeader(steps: Step[], bodyBytes: number): Buffer {
  const bytes = Buffer.alloc(FILE_HEADER_BYTES);
  bytes.writeInt32BE(FILE_CODE, 0);
  bytes.writeInt32BE((FILE_HEADER_BYTES + bodyBytes) / 2, 24);
  bytes.writeInt32LE(VERSION, 28);
  bytes.writeInt32LE(POLYLINE, 32);
  if (steps.length > 0) writeBox(bytes, boxOfSteps(steps), 36);
  return bytes;
}

function record(step: Step, number: number): Buffer {
  // Every byte is written below.
  const bytes = Buffer.allocUnsafe(RECORD_HEADER_BYTES + contentBytes(step));
  let at = bytes.writeInt32BE(number);
  at = bytes.writeInt32BE(contentBytes(step) / 2, at);
  at = bytes.writeInt32LE(POLYLINE, at);
  at = writeBox(bytes, boundingBox([step.coordinates]), at);
  const [partCount, partStart] = [1, 0];
  for (const value of [partCount, step.coordinates.length, partStart]) {
    at = bytes.writeInt32LE(value, at);
  }
  for (const [lon, lat] of step.coordinates) {
    at = bytes.writeDoubleLE(lat, bytes.writeDoubleLE(lon, at));
  }
  return bytes;
}

function writeBox(bytes: Buffer, box: Box, offset: number): number {
  return box.reduce((at, value) => bytes.writeDoubleLE(value, at), offset);
}
