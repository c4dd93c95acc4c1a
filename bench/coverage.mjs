// How truly coverage is read from simulated fixes along Greater Sudbury's own sanding routes, and along
// planned tours in denser cities. Every street counts in both directions, and each route is judged alone.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { Random } from '../dist/src/common/random.js';
import { planStreets } from '../dist/src/plan-streets.js';
import { arcOf, segmentIdOf } from '../dist/src/planning/geometry/junctions.js';
import { streetIndex } from '../dist/src/planning/geometry/line-index.js';
import { matchTrace } from '../dist/src/planning/match/match-trace.js';
import { lineLengthM } from '../dist/src/streets/geometry/geodesy.js';
import { bearingChangeDeg, pointsAlong } from '../dist/src/streets/geometry/lines.js';
import { importStreets } from '../dist/src/streets/import-streets.js';
import { simulateTrace } from '../dist/src/streets/traces/simulate-trace.js';

const { values } = parseArgs({
  options: {
    data: { type: 'string', default: '../shared' },
    seed: { type: 'string', default: '1,2,3' },
  },
});
const file = (name) => join(values.data, 'operations', name);

const TARGETS = [
  { everyS: 10, precision: 0.99, recall: 0.97 },
  { everyS: 60, precision: 0.97, recall: 0.8 },
];
const PLANNED = {
  Waterloo: 'waterloo.geojson',
  Glasgow: 'glasgow.zip',
  Cambridge: 'cambridge.geojson',
};
const PIECE_M = 10;
const SAME_ROAD_M = 15;
const REDRAWN_M = 150;
/** Some steps cover part of a road. An arc is truly served if they cover this much of it. */
const SERVED_SHARE = 0.9;

const lengthOf = (network, arcs) =>
  arcs.reduce((sum, arc) => sum + network.segments[segmentIdOf(arc)].lengthM, 0);

/**
 * From the city's own lines, with no use of the matcher. The routes are older than the street file, so
 * where a step's id is gone or its road was redrawn, it counts for the nearest road.
 */
function servedArcs(network, steps) {
  const covered = new Map();
  for (const { sourceId, coordinates } of steps.filter(({ working }) => working)) {
    const lengthM = lineLengthM(coordinates);
    for (const sample of pointsAlong(coordinates, lengthM, Math.ceil((2 * lengthM) / PIECE_M))) {
      const roads = streetIndex(network).near(sample.position, REDRAWN_M);
      const own = roads.find(({ line }) => network.segments[line].sourceId === sourceId);
      const other = roads.find(({ distanceM }) => distanceM < SAME_ROAD_M);
      const road = own?.distanceM < SAME_ROAD_M ? own : (other ?? own);
      if (!road) continue;
      const arc = arcOf(
        road.line,
        Math.abs(bearingChangeDeg(road.bearingDeg, sample.bearingDeg)) > 90,
      );
      covered.set(arc, (covered.get(arc) ?? new Set()).add(Math.floor(road.offsetM / PIECE_M)));
    }
  }
  const isServed = (arc) =>
    covered.get(arc).size * PIECE_M >= SERVED_SHARE * lengthOf(network, [arc]);
  return new Set([...covered.keys()].filter(isServed));
}

async function sudbury() {
  const { network } = await importStreets({ localPath: file('sudbury.geojson.gz') }, {});
  const { features } = JSON.parse(gunzipSync(readFileSync(file('sudbury-routes.geojson.gz'))));
  const routes = [...new Set(features.map(({ properties }) => properties.route))].map((route) => {
    const steps = features
      .filter(({ properties }) => properties.route === route)
      .map(({ properties: { sourceId, action }, geometry: { coordinates } }) => ({
        sourceId,
        coordinates,
        working: action === 'service',
      }));
    return { steps, truth: servedArcs(network, steps) };
  });
  return { network, routes };
}

async function planned(name) {
  const { network, plan } = await planStreets(join(values.data, 'streets', name), {
    rules: [{ service: 'both-sides' }],
    job: { work: 'plow', fleet: [{ count: 8 }], maxIterations: 2000, timeLimitS: 600 },
  });
  const routes = plan.tours.map(({ steps }) => ({
    steps: steps.map(({ coordinates, action }) => ({ coordinates, working: action === 'service' })),
    truth: new Set(
      steps
        .filter(({ action }) => action === 'service')
        .map(({ segmentId, reversed }) => arcOf(segmentId, reversed)),
    ),
  }));
  return { network, routes };
}

function measure({ network, routes }, everyS, seed) {
  const random = new Random(seed);
  let [rightM, claimedM, trueM] = [0, 0, 0];
  for (const { steps, truth } of routes) {
    const { drives } = matchTrace(network, [...simulateTrace(steps, { random, everyS })]);
    const claimed = [...new Set(drives.filter(({ served }) => served).map(({ arc }) => arc))];
    rightM += lengthOf(
      network,
      claimed.filter((arc) => truth.has(arc)),
    );
    claimedM += lengthOf(network, claimed);
    trueM += lengthOf(network, [...truth]);
  }
  return { precision: rightM / claimedM, recall: rightM / trueM };
}

/** Prints a row for each target, and tells whether all are met with every seed. */
function report(name, city) {
  const range = (shares) =>
    `${[Math.min(...shares), Math.max(...shares)].map((share) => (100 * share).toFixed(1)).join(' to ')}%`;
  return TARGETS.map((target) => {
    const runs = values.seed.split(',').map((seed) => measure(city, target.everyS, Number(seed)));
    const [precisions, recalls] = ['precision', 'recall'].map((key) => runs.map((run) => run[key]));
    console.log(`| ${name} | ${target.everyS} s | ${range(precisions)} | ${range(recalls)} |`);
    return Math.min(...precisions) >= target.precision && Math.min(...recalls) >= target.recall;
  }).every(Boolean);
}

console.log('| Routes | A fix every | Precision | Recall |\n| --- | --- | --- | --- |');
if (!report('Sudbury', await sudbury())) process.exitCode = 1;
for (const [name, streets] of Object.entries(PLANNED)) report(name, await planned(streets));
