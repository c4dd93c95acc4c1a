import type { Command } from 'commander';
import { exportCommand } from './export.js';
import { extendCommand } from './extend.js';
import { inspectCommand } from './inspect.js';
import { planCommand } from './plan.js';
import { replanCommand } from './replan.js';
import { scoreCommand } from './score.js';
import { solveCommand } from './solve.js';

/** In the order of the help. Each imports what it needs only when it runs, so all start fast. */
export function commands(): Command[] {
  return [
    inspectCommand(),
    planCommand(),
    exportCommand(),
    replanCommand(),
    scoreCommand(),
    solveCommand(),
    extendCommand(),
  ];
}
