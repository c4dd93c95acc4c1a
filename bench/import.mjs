// Imports each real street file, then generated cities of up to ten times the size of Milan.
// Usage: node bench/import.mjs [--data DIR] [--segments 60000,200000,600000]
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { importStreets } from '../dist/src/streets/import-streets.js';
import { osmPbf } from './support/osm-pbf.mjs';

const VERTICES_PER_BLOCK = 4;
const BLOCK_DEG = 0.001;

const { values: flags } = parseArgs({
  options: {
    data: { type: 'string', default: '../shared' },
    segments: { type: 'string', default: '60000,200000,600000' },
    measure: { type: 'string' },
  },
});

if (flags.measure) await measure(flags.measure);
else {
  printRealFiles(join(flags.data, 'streets'));
  printGeneratedCities(flags.segments.split(',').map(Number));
}

async function measure(path) {
  const started = performance.now();
  const { report } = await importStreets(path).catch((error) => {
    if (error.code === 'no_lines') return { report: null };
    throw error;
  });
  const seconds = (performance.now() - started) / 1000;
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
  console.log(JSON.stringify({ report, seconds, cpuSeconds, peakMb: maxRSS / 1024 }));
}

/** A process of its own, so that the peak memory is this import's alone. */
function run(path) {
  return JSON.parse(execFileSync(process.execPath, [import.meta.filename, '--measure', path]));
}

function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

function printHeader(...titles) {
  printRow(...titles);
  printRow(...titles.map(() => '---'));
}

function printRealFiles(folder) {
  if (!fs.existsSync(folder)) return console.error(`No real files in ${folder}; skipped.`);
  printHeader(
    ...'File,Segments,km,Skipped km,One-way,Turn restrictions,Repairs,Reachable,Time s,Peak MB'.split(
      ',',
    ),
  );
  for (const name of fs.readdirSync(folder)) {
    const { report, seconds, peakMb } = run(join(folder, name));
    if (!report) continue;
    printRow(
      name,
      report.segments,
      (report.lengthM / 1000).toFixed(1),
      (report.skippedLengthM / 1000).toFixed(1),
      report.oneWaySegments,
      report.turnRestrictions,
      Object.values(report.repairs).reduce((sum, count) => sum + count),
      report.reachableShare.toFixed(3),
      seconds.toFixed(1),
      peakMb.toFixed(0),
    );
  }
  console.log();
}

function printGeneratedCities(sizes) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'curbline-bench-'));
  const path = join(folder, 'city');
  printHeader(...'Generated city,File MB,Segments,Time s,CPU s,µs a segment,Peak MB'.split(','));
  try {
    for (const write of [writeOsm, writeGeoJson]) {
      for (const size of sizes) {
        write(path, Math.round(Math.sqrt(size / 2)) + 1);
        const { report, seconds, cpuSeconds, peakMb } = run(path);
        printRow(
          report.format,
          (fs.statSync(path).size / 1e6).toFixed(0),
          report.segments,
          seconds.toFixed(1),
          cpuSeconds.toFixed(1),
          ((1e6 * seconds) / report.segments).toFixed(0),
          peakMb.toFixed(0),
        );
      }
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** The blocks of a square grid of `side` junctions a side, with gently bent streets. */
function* blocks(side) {
  let id = 0;
  for (let street = 0; street < 2 * side; street++) {
    for (let along = 0; along < side - 1; along++) {
      const points = Array.from({ length: VERTICES_PER_BLOCK + 1 }, (_, step) => {
        const bend = step % VERTICES_PER_BLOCK === 0 ? 0 : 0.02 * Math.sin(id + step);
        const point = [along + step / VERTICES_PER_BLOCK, (street >> 1) + bend];
        return street % 2 === 0 ? point : point.reverse();
      });
      const coordinates = points.map(([x, y]) => [9 + x * BLOCK_DEG, 45 + y * BLOCK_DEG]);
      yield { id: ++id, street, coordinates };
    }
  }
}

function writeOsm(path, side) {
  const nodes = new Map();
  const ways = [];
  for (const { id, street, coordinates } of blocks(side)) {
    const ids = coordinates.map(([lon, lat]) => {
      const key = `${lon} ${lat}`;
      if (!nodes.has(key)) nodes.set(key, { id: nodes.size + 1, lon, lat });
      return nodes.get(key).id;
    });
    const oneway = street % 5 === 2 ? 'yes' : 'no';
    const tags = { highway: 'residential', name: `Street ${street}`, oneway, maxspeed: '50' };
    ways.push({ id, nodes: ids, tags });
  }
  fs.writeFileSync(path, osmPbf([...nodes.values()], ways));
}

/** With as many attributes as a city's file has, and a gap at every twentieth block. */
function writeGeoJson(path, side) {
  const file = fs.openSync(path, 'w');
  fs.writeSync(file, '{"type":"FeatureCollection","features":[');
  for (const { id, street, coordinates } of blocks(side)) {
    if (id % 20 === 0) coordinates[0][0] += BLOCK_DEG / 200;
    const properties = {
      SEGMENT_ID: id,
      STREET_NAME: `Street ${street}`,
      ONE_WAY: street % 5 === 2 ? 'FT' : 'B',
    };
    for (let field = 0; field < 24; field++)
      properties[`OTHER_ATTRIBUTE_${field}`] = field % 2 === 0 ? id % 997 : `Code ${id % field}`;
    const feature = { type: 'Feature', properties, geometry: { type: 'LineString', coordinates } };
    fs.writeSync(file, `${id > 1 ? ',' : ''}${JSON.stringify(feature)}\n`);
  }
  fs.writeSync(file, ']}');
  fs.closeSync(file);
}
