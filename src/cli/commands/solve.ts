import { Command, Option } from 'commander';
import type { GraphInstance } from '../../solver/instance.js';
import { decimal, wholeNumber } from '../arguments.js';
import { readJsonFile } from '../json-input.js';
import { printJson } from '../output.js';
import { describeProgress, withStatusLine } from '../progress.js';

interface SolveFlags {
  timeLimit: number;
  seed?: number;
  method?: 'auto' | 'fpt';
  targetGap?: number;
  maxIterations?: number;
  threads?: 1 | 2;
}

const SHORTEST_SEARCH_S = 0.01;

export function solveCommand(): Command {
  return new Command('solve')
    .description('solve a graph instance')
    .argument('<instance>', 'a JSON file, or - for standard input')
    .option('--time-limit <seconds>', 'stop this long after the start', decimal, 10)
    .option('--seed <n>', 'seed of the random search', wholeNumber)
    .addOption(
      new Option('--method <name>', 'fpt forces the 4^k dynamic program').choices(['auto', 'fpt']),
    )
    .option('--target-gap <share>', 'stop once within this of the optimum, as in 0.01', decimal)
    .option(
      '--max-iterations <n>',
      'stop after n steps, so that a run can be repeated',
      wholeNumber,
    )
    .option('--threads <n>', '1 or 2', wholeNumber)
    .action(runSolve);
}

async function runSolve(path: string, { timeLimit, ...flags }: SolveFlags): Promise<void> {
  const [instance, { solve }] = await Promise.all([
    readJsonFile(path),
    import('../../solver/solve.js'),
  ]);
  // Starting and reading count against the limit. A limit out of range is left for the solver to refuse.
  const timeLimitS = Math.min(timeLimit, Math.max(timeLimit - process.uptime(), SHORTEST_SEARCH_S));
  const solution = await withStatusLine((show) =>
    solve(instance as GraphInstance, {
      ...flags,
      timeLimitS,
      onProgress: (progress) => show(describeProgress(progress)),
    }),
  );
  await printJson(solution, 0);
}
