import { Command } from 'commander';
import { addTourFlags, checkTourFlags, type TourFlags } from '../tour-flags.js';

export function exportCommand(): Command {
  const command = new Command('export')
    .description('write a saved plan in another format')
    .argument('<saved>', 'a file made by plan --save');
  return addTourFlags(command).action(runExport);
}

async function runExport(path: string, flags: TourFlags): Promise<void> {
  const exportOptions = await checkTourFlags(flags, path);
  const { loadPlan } = await import('../saved-plan.js');
  const { writeTours } = await import('../write-tours.js');
  await writeTours(await loadPlan(path), exportOptions, flags);
}
