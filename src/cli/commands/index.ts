import type { Command } from 'commander';
import { backupCommand } from './backup.js';
import { compareCommand } from './compare.js';
import { coverCommand } from './cover.js';
import { demoCommand } from './demo.js';
import { dueCommand } from './due.js';
import { exportCommand } from './export.js';
import { extendCommand } from './extend.js';
import { fleetSizesCommand } from './fleet-sizes.js';
import { inspectCommand } from './inspect.js';
import { keysCommand } from './keys.js';
import { planCommand } from './plan.js';
import { replanCommand } from './replan.js';
import { restoreCommand } from './restore.js';
import { scoreCommand } from './score.js';
import { serveCommand } from './serve.js';
import { solveCommand } from './solve.js';
import { unservedCommand } from './unserved.js';
import { workerCommand } from './worker.js';

/** In the order of the help. Each imports what it needs only when it runs, so all start fast. */
export function commands(): Command[] {
  return [
    serveCommand(),
    demoCommand(),
    workerCommand(),
    keysCommand(),
    backupCommand(),
    restoreCommand(),
    inspectCommand(),
    dueCommand(),
    planCommand(),
    exportCommand(),
    replanCommand(),
    scoreCommand(),
    compareCommand(),
    fleetSizesCommand(),
    unservedCommand(),
    coverCommand(),
    solveCommand(),
    extendCommand(),
  ];
}
