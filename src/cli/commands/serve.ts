import { Command } from 'commander';
import { wholeNumber } from '../arguments.js';

interface ServeFlags {
  port?: number;
  data?: string;
  worker: boolean;
}

export const DATA_FLAG = [
  '--data <folder>',
  'folder of the embedded database, used unless DATABASE_URL is set (default: curbline-data)',
] as const;

export function serveCommand(): Command {
  return new Command('serve')
    .description('run the API, the console and a worker')
    .option('--port <n>', 'port to listen on (default: PORT, or 3000)', wholeNumber)
    .option(...DATA_FLAG)
    .option('--no-worker', 'leave imports and jobs to other processes')
    .action(runServe);
}

async function runServe({ port, data, worker }: ServeFlags): Promise<void> {
  const { loadConfig } = await import('../../platform/config.js');
  const config = loadConfig({ PORT: port, CURBLINE_DATA: data });
  const { runService } = await import('../service/run-service.js');
  await runService(config, { api: true, worker });
}
