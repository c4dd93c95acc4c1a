import { Command } from 'commander';
import { readJsonObject } from '../json-input.js';
import { checkWritable, printJson, writeResult } from '../output.js';
import { loadStreets } from '../load-streets.js';

interface InspectFlags {
  import?: string;
  issues?: string;
}

export function inspectCommand(): Command {
  return new Command('inspect')
    .description('print the network report of a street file')
    .argument('<streets>', 'GeoJSON, OSM, zipped Shapefile, GeoPackage, KML, CSV and others')
    .option('--import <json>', 'import options, as JSON or @file')
    .option('--issues <file>', 'also write repairs, islands and one-way traps as GeoJSON')
    .action(runInspect);
}

async function runInspect(path: string, flags: InspectFlags): Promise<void> {
  if (flags.issues !== undefined) await checkWritable(flags.issues);
  const { report, issues } = await loadStreets(
    path,
    await readJsonObject('--import', flags.import),
  );
  if (flags.issues !== undefined) await writeResult([JSON.stringify(issues), '\n'], flags.issues);
  await printJson(report);
}
