// Balanced fleets on real cities, with the default turn rules.
// Usage: node bench/fleet-cities.mjs [--data DIR] [--only harrisburg|milan] [--time-scale 1]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { EVERY_STREET_ONCE, planTours, resolveRules } from '../dist/src/planning/index.js';
import { importStreets } from '../dist/src/streets/import-streets.js';

const CITIES = [
  { name: 'Harrisburg', file: 'harrisburg.osm.pbf', trucks: 10, fleetS: 60, oneTruckS: 20 },
  { name: 'Milan', file: 'milan.osm.pbf', trucks: 100, fleetS: 120, oneTruckS: 0 },
];

const { values: flags } = parseArgs({
  options: {
    data: { type: 'string', default: '../shared' },
    only: { type: 'string' },
    'time-scale': { type: 'string', default: '1' },
  },
});

const sum = (values) => values.reduce((total, value) => total + value, 0);
const hours = (seconds) => (seconds / 3600).toFixed(2);
const above = (value, base) => `${(100 * (value / base - 1)).toFixed(1)}%`;

/** The time before a tour's first service and after its last. */
function depotTripsS({ steps }) {
  const serves = (step) => step.action === 'service';
  const trips = [
    ...steps.slice(0, steps.findIndex(serves)),
    ...steps.slice(steps.findLastIndex(serves) + 1),
  ];
  return sum(trips.map((step) => step.durationS));
}

async function measure({ name, file, trucks, fleetS, oneTruckS }) {
  const { network } = await importStreets(join(flags.data, 'streets', file), {});
  const requiredSet = resolveRules(network, EVERY_STREET_ONCE);
  const plan = (count, seconds) =>
    planTours(network, requiredSet, {
      fleet: [{ count }],
      timeLimitS: seconds * Number(flags['time-scale']),
    });

  const startedMs = performance.now();
  const { summary, tours } = await plan(trucks, fleetS);
  const elapsedS = (performance.now() - startedMs) / 1000;
  const peakMb = process.resourceUsage().maxRSS / 1024;
  const oneTruck = oneTruckS > 0 ? (await plan(1, oneTruckS)).summary : null;
  return [
    name,
    tours.length,
    (summary.serviceM / 1000).toFixed(0),
    elapsedS.toFixed(0),
    peakMb.toFixed(0),
    hours(summary.finishedS),
    above(summary.finishedS, summary.durationS / tours.length),
    above(summary.cost, summary.lowerBound),
    hours(summary.durationS),
    oneTruck ? above(summary.durationS, oneTruck.durationS + sum(tours.map(depotTripsS))) : '–',
  ];
}

const COLUMNS = [
  'City',
  'Trucks',
  'Served (km)',
  'Time (s)',
  'Peak memory (MB)',
  'Longest tour (h)',
  'Longest over mean',
  'Gap',
  'Total (h)',
  'Total over one truck plus depot trips',
];
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
printRow(COLUMNS);
printRow(COLUMNS.map(() => '---'));
for (const city of CITIES.filter(({ file }) => file.startsWith(flags.only ?? '')))
  printRow(await measure(city));
