import { Command } from 'commander';
import { DATA_FLAG } from './serve.js';

export function backupCommand(): Command {
  return new Command('backup')
    .description("write all of the service's data to one file, while it runs or not")
    .argument('<file>', 'where to write it, or - for standard output')
    .option(...DATA_FLAG)
    .action(runBackup);
}

async function runBackup(path: string, { data }: { data?: string }): Promise<void> {
  const { backUp } = await import('../service/move-data.js');
  await backUp(path, data);
}
