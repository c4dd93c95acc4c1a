import { Command } from 'commander';
import { DATA_FLAG } from './serve.js';

export function restoreCommand(): Command {
  return new Command('restore')
    .description('load a backup into a new database, embedded or not')
    .argument('<file>', 'a file made by backup, or - for standard input')
    .option(...DATA_FLAG)
    .action(runRestore);
}

async function runRestore(path: string, { data }: { data?: string }): Promise<void> {
  const { restore } = await import('../service/move-data.js');
  await restore(path, data);
}
