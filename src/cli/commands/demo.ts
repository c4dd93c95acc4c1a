import { Command } from 'commander';
import { wholeNumber } from '../arguments.js';

export function demoCommand(): Command {
  return new Command('demo')
    .description('watch a simulated storm on the sample town, in a database of its own')
    .option('--port <n>', 'port to listen on (default: a free one)', wholeNumber)
    .action(async ({ port }: { port?: number }) => {
      const { runDemo } = await import('../demo/run-demo.js');
      await runDemo(port);
    });
}
