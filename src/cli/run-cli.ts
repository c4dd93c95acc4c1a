import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { InputError } from '../common/input-error.js';
import { packageFile } from '../common/package-file.js';
import { commands } from './commands/index.js';
import { printMessage } from './output.js';

const EXIT_DONE = 0;
const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

/** Runs one command and gives its exit status. */
export async function runCli(args: string[]): Promise<number> {
  try {
    await createProgram().parseAsync(args, { from: 'user' });
    return EXIT_DONE;
  } catch (error) {
    // Commander has already printed its message, or the help.
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_DONE : EXIT_BAD_INPUT;
    if (error instanceof InputError) {
      printMessage(error.message);
      return EXIT_BAD_INPUT;
    }
    process.stderr.write(`${inspect(error)}\n`);
    return EXIT_FAILED;
  }
}

function createProgram(): Command {
  const manifest = readFileSync(packageFile('package.json'), 'utf8');
  const { description, version } = JSON.parse(manifest) as Record<string, string>;
  const program = new Command('curbline').description(description).version(version);
  for (const command of commands()) program.addCommand(command);
  throwOnUsageErrors(program);
  return program;
}

function throwOnUsageErrors(command: Command): void {
  command.exitOverride().configureOutput({
    outputError: (message) => printMessage(asSentence(message)),
  });
  command.commands.forEach(throwOnUsageErrors);
}

function asSentence(usageError: string): string {
  const text = usageError.replace(/^error: /, '').trim();
  return text[0].toUpperCase() + text.slice(1) + (/[.?)]$/.test(text) ? '' : '; see --help.');
}
