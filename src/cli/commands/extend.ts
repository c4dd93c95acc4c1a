import { Command, Option } from 'commander';
import type { ExtensionInstance } from '../../solver/extension/extend.js';
import { decimal } from '../arguments.js';
import { readJsonFile } from '../json-input.js';
import { printJson } from '../output.js';

interface ExtendFlags {
  timeLimit?: number;
  method?: 'auto' | 'fpt';
}

export function extendCommand(): Command {
  return new Command('extend')
    .description('solve an Eulerian extension instance')
    .argument('<instance>', 'a JSON file, or - for standard input')
    .option('--time-limit <seconds>', 'refuse an instance that would take longer', decimal)
    .addOption(
      new Option('--method <name>', 'fpt forces the 4^k dynamic program').choices(['auto', 'fpt']),
    )
    .action(runExtend);
}

async function runExtend(path: string, { timeLimit, method }: ExtendFlags): Promise<void> {
  const instance = await readJsonFile(path);
  const { extend } = await import('../../solver/extension/extend.js');
  const options = { timeLimitS: timeLimit, method };
  await printJson(await extend(instance as ExtensionInstance, options), 0);
}
