import { Command } from 'commander';

export function planCommand(): Command {
  return new Command('plan').description('plan tours from a street file').argument('<streets>');
}
