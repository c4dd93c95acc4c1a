import { Command } from 'commander';
import { parseInput } from '../../common/parse-input.js';
import { readJsonObject } from '../json-input.js';
import { describeProgress, withStatusLine } from '../progress.js';
import { addTourFlags, checkTourFlags, type TourFlags } from '../tour-flags.js';

interface ReplanFlags extends TourFlags {
  request: string;
}

const EXAMPLE = `
Example:
  curbline replan night.plan --request '{"trucks":[{"tour":1,"doneSteps":40},{"tour":2,"lost":true}]}'`;

export function replanCommand(): Command {
  const command = new Command('replan')
    .description('plan what remains of a saved plan in mid-shift')
    .argument('<saved>', 'a file made by plan --save or replan --save')
    .requiredOption('--request <json>', 'where the trucks are and what is closed, as JSON or @file')
    .option('--save <file>', 'also keep the new plan');
  return addTourFlags(command).addHelpText('after', EXAMPLE).action(runReplan);
}

async function runReplan(path: string, flags: ReplanFlags): Promise<void> {
  const exportOptions = await checkTourFlags(flags, path);
  const { layersOfReplan, replanRequestSchema, replanTours } =
    await import('../../planning/index.js');
  const { readLayers } = await import('../../plan-streets.js');
  const { loadPlan } = await import('../saved-plan.js');
  const { writeTours } = await import('../write-tours.js');

  const given = await readJsonObject('--request', flags.request);
  const request = parseInput(replanRequestSchema, given, 're-plan request');
  const saved = await loadPlan(path);
  const added = await readLayers(layersOfReplan(request));
  const layers = { ...saved.layers, ...added.layers };
  const plan = await withStatusLine((show) =>
    replanTours(saved.network, saved.requiredSet, saved.job, saved.plan, request, {
      layers,
      onProgress: (progress) => show(describeProgress(progress)),
    }),
  );
  plan.summary.warnings = [...added.warnings, ...plan.summary.warnings];
  await writeTours({ ...saved, layers, plan }, exportOptions, flags);
}
