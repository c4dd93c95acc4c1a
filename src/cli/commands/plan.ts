import { basename } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../common/input-error.js';
import type { PlanOptions } from '../../plan-streets.js';
import type { Position } from '../../streets/network.js';
import { decimal, position, wholeNumber } from '../arguments.js';
import { readJsonObject, readJsonOption } from '../json-input.js';
import { describeProgress, withStatusLine } from '../progress.js';
import { addTourFlags, checkTourFlags, type TourFlags } from '../tour-flags.js';

interface PlanFlags extends TourFlags {
  import?: string;
  rules?: string;
  job?: string;
  depot?: Position;
  end?: Position | 'anywhere';
  vehicles?: number;
  objective?: string;
  timeLimit?: number;
  seed?: number;
  method?: string;
}

const EXAMPLES = `
Examples:
  curbline plan town.osm.pbf --depot -76.88,40.26 --vehicles 3 -o tours.html
  curbline plan streets.zip --rules '[{"within":{"layer":"zone.kml"},"service":"both-sides"}]'`;

export function planCommand(): Command {
  const command = new Command('plan')
    .description('plan tours from a street file, with no server or database')
    .argument('<streets>', 'GeoJSON, OSM, Shapefile, GeoPackage, GML, KML, CSV and others')
    .option('--import <json>', 'import options, as JSON or @file')
    .option('--rules <json>', 'which streets to serve (default: every street once)')
    .option('--job <json>', 'job options, as JSON or @file')
    .option('--save <file>', 'also keep the plan, for export, replan and score')
    .optionsGroup('Short for job options, which they override:')
    .option('--depot <lon,lat>', 'where tours start', position)
    .option('--end <lon,lat>', 'where tours end, or "anywhere"', (text) =>
      text === 'anywhere' ? text : position(text),
    )
    .option('--vehicles <n>', 'the number of trucks', wholeNumber)
    .option('--objective <name>', 'time (default) or distance')
    .option('--time-limit <seconds>', 'how long to search', decimal)
    .option('--seed <n>', 'seed of the random search', wholeNumber)
    .option('--method <name>', 'auto (default) or fpt');
  return addTourFlags(command).addHelpText('after', EXAMPLES).action(runPlan);
}

async function runPlan(path: string, flags: PlanFlags): Promise<void> {
  const exportOptions = await checkTourFlags(flags, path);
  const options = {
    import: await readJsonObject('--import', flags.import),
    rules: await readJsonOption('--rules', flags.rules),
    job: withShortFlags(await readJsonObject('--job', flags.job), flags),
  };
  const { planStreets } = await import('../../plan-streets.js');
  const { writeTours } = await import('../write-tours.js');
  const planned = await withStatusLine((show) => {
    show('Reading the streets and finding a first tour');
    const onProgress: PlanOptions['onProgress'] = (progress) => show(describeProgress(progress));
    return planStreets(path, { ...options, onProgress });
  });
  const title = basename(path).replace(/(?<=.)(\.osm|\.overpass)?\.\w+$/, '');
  await writeTours({ ...planned, title }, exportOptions, flags);
}

function withShortFlags(job: Record<string, unknown>, flags: PlanFlags): Record<string, unknown> {
  const { depot, end, objective, timeLimit, seed, method, vehicles } = flags;
  const fleet = vehicles === undefined ? undefined : fleetOfSize(job.fleet, vehicles);
  const short = Object.entries({
    depot,
    end,
    objective,
    timeLimitS: timeLimit,
    seed,
    method,
    fleet,
  });
  return { ...job, ...Object.fromEntries(short.filter(([, value]) => value !== undefined)) };
}

function fleetOfSize(fleet: unknown, count: number): unknown[] {
  if (count === 0) throw new InputError('invalid_input', '--vehicles must be at least 1.');
  if (fleet === undefined) return [{ count }];
  if (Array.isArray(fleet) && fleet.length === 1) return [{ ...fleet[0], count }];
  throw new InputError(
    'invalid_input',
    '--vehicles needs a fleet of one kind of truck; give each kind its own count in --job instead.',
  );
}
