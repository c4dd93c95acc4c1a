import { basename } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../common/input-error.js';
import type { PlanOptions } from '../../plan-streets.js';
import type { Position } from '../../streets/network.js';
import { decimal, position, wholeNumber } from '../arguments.js';
import { readJsonObject, readJsonOption } from '../json-input.js';
import { checkWritable, printMessage } from '../output.js';
import { describeProgress, withStatusLine } from '../progress.js';
import { addTourFlags, checkTourFlags, type TourFlags } from '../tour-flags.js';

interface PlanFlags extends TourFlags {
  import?: string;
  rules?: string;
  job?: string;
  basedOn?: string;
  rebalance?: boolean;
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
  curbline plan town.osm.pbf --based-on night.plan --job '{"closures":{"ids":[4711]}}'
  curbline plan streets.zip --rules '[{"within":{"layer":"zone.kml"},"service":"both-sides"}]'`;

export function planCommand(): Command {
  const command = new Command('plan')
    .description('plan tours from a street file, with no server or database')
    .argument('<streets>', 'GeoJSON, OSM, Shapefile, GeoPackage, GML, KML, CSV and others')
    .option('--import <json>', 'import options, as JSON or @file')
    .option('--rules <json>', 'which streets to serve (default: every street once)')
    .option('--job <json>', 'job options, as JSON or @file')
    .option('--based-on <saved>', "keep that plan's trucks and routes as far as they can be kept")
    .option('--save <file>', 'also keep the plan, for --based-on and the commands that read one')
    .optionsGroup('Short for job options, which they override:')
    .option('--depot <lon,lat>', 'where tours start', position)
    .option('--end <lon,lat>', 'where tours end, or "anywhere"', (text) =>
      text === 'anywhere' ? text : position(text),
    )
    .option('--vehicles <n>', 'the number of trucks', wholeNumber)
    .option('--rebalance', 'even out the tours of an earlier plan, or the beats')
    .option('--objective <name>', 'time (default) or distance')
    .option('--time-limit <seconds>', 'how long to search', decimal)
    .option('--seed <n>', 'seed of the random search', wholeNumber)
    .option('--method <name>', 'auto (default) or fpt');
  return addTourFlags(command).addHelpText('after', EXAMPLES).action(runPlan);
}

async function runPlan(path: string, flags: PlanFlags): Promise<void> {
  const exportOptions = await checkTourFlags(flags, path);
  await checkWritable(flags.output, flags.basedOn);
  const { inheritOptions } = await import('../../planning/index.js');
  const { loadPlan } = await import('../saved-plan.js');
  const base = flags.basedOn === undefined ? undefined : await loadPlan(flags.basedOn);
  const job = inheritOptions(base?.job ?? {}, await readJsonObject('--job', flags.job));
  const options = {
    import: { ...base?.importOptions, ...(await readJsonObject('--import', flags.import)) },
    rules: flags.rules === undefined ? base?.rules : await readJsonOption('--rules', flags.rules),
    job: withShortFlags(job, flags),
  };
  if (base) noteDroppedOptions(base.job, options.job);
  const { planStreets } = await import('../../plan-streets.js');
  const { writeTours } = await import('../write-tours.js');
  const planned = await withStatusLine((show) => {
    show('Reading the streets and finding a first tour');
    const onProgress: PlanOptions['onProgress'] = (progress) => show(describeProgress(progress));
    return planStreets(path, { ...options, onProgress }, base?.plan);
  });
  const title = basename(path).replace(/(?<=.)(\.osm|\.overpass)?\.\w+$/, '');
  await writeTours({ ...planned, title }, exportOptions, flags);
}

/** Someone who only meant to add a truck must not lose the depot or a closure unawares. */
function noteDroppedOptions(earlier: object, job: object): void {
  const dropped = Object.keys(earlier).filter((option) => !(option in job));
  if (dropped.length === 0) return;
  printMessage(
    `A --job with a fleet takes nothing over from the earlier plan, so this one has no ${dropped.join(', ')}: to keep them, give them again or use --vehicles.`,
  );
}

function withShortFlags(job: Record<string, unknown>, flags: PlanFlags): Record<string, unknown> {
  const { depot, end, objective, timeLimit, seed, method, vehicles, rebalance } = flags;
  const fleet = vehicles === undefined ? undefined : fleetOfSize(job.fleet, vehicles);
  const short = Object.entries({
    depot,
    end,
    objective,
    timeLimitS: timeLimit,
    seed,
    method,
    fleet,
    rebalance,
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
