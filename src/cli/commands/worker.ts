import { Command } from 'commander';
import { InputError } from '../../common/input-error.js';

export function workerCommand(): Command {
  return new Command('worker')
    .description('run a worker alone, on DATABASE_URL and REDIS_URL')
    .action(runWorker);
}

async function runWorker(): Promise<void> {
  const { loadConfig } = await import('../../platform/config.js');
  const config = loadConfig();
  if (!config.DATABASE_URL) {
    throw new InputError(
      'invalid_input',
      'A separate worker needs DATABASE_URL: with the embedded database, `curbline serve` runs its own.',
    );
  }
  const { runService } = await import('../service/run-service.js');
  await runService(config, { api: false, worker: true });
}
