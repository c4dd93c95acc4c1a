import { Command } from 'commander';
import { readJsonFile } from '../json-input.js';
import { printJson } from '../output.js';

export function extendCommand(): Command {
  return new Command('extend')
    .description('solve an Eulerian extension instance')
    .argument('<instance>', 'a JSON file, or - for standard input')
    .action(runExtend);
}

async function runExtend(path: string): Promise<void> {
  const instance = await readJsonFile(path);
  const { extend } = await import('../../solver/extension/extend.js');
  await printJson(await extend(instance as Parameters<typeof extend>[0]), 0);
}
