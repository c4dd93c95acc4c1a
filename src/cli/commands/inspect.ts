import { Command } from 'commander';
import { parseInput } from '../../common/parse-input.js';
import { readJsonObject } from '../json-input.js';
import { checkWritable, printJson, writeResult } from '../output.js';
import { withStatusLine } from '../progress.js';

interface InspectFlags {
  import?: string;
  issues?: string;
  saveImport?: string;
}

export function inspectCommand(): Command {
  return new Command('inspect')
    .description('print the network report of a street file')
    .argument('<streets>', 'GeoJSON, OSM, Shapefile, GeoPackage, GML, KML, CSV and others')
    .option('--import <json>', 'import options, as JSON or @file')
    .option('--issues <file>', 'also write repairs, islands and one-way traps as GeoJSON')
    .option('--save-import <file>', 'also write the import options, with corrections anchored')
    .action(runInspect);
}

async function runInspect(path: string, flags: InspectFlags): Promise<void> {
  const { correctedImportSchema } = await import('../../corrections/correction-schema.js');
  const { importLocalFile } = await import('../../plan-streets.js');
  const given = await readJsonObject('--import', flags.import);
  const options = parseInput(correctedImportSchema, given, 'import options');
  await checkWritable(flags.issues, path);
  await checkWritable(flags.saveImport, path);
  const { report, issues, corrections } = await withStatusLine((show) =>
    importLocalFile(path, options, ({ phase, features }) => show(`${phase}: ${features} features`)),
  );
  if (flags.issues !== undefined) await writeResult([JSON.stringify(issues), '\n'], flags.issues);
  if (flags.saveImport !== undefined)
    await writeResult([JSON.stringify({ ...options, corrections }), '\n'], flags.saveImport);
  await printJson(report);
}
