import { spawn, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { V8_FLAGS_FOR_TESTS } from '../../scripts/support/v8-flags.js';
import { packageFile } from '../../src/common/package-file.js';
import { until } from './until.js';

export type Settings = Record<string, string | undefined>;

const MAIN = fileURLToPath(packageFile('dist/src/main.js'));
const SETTING = /^(CURBLINE_.*|DATABASE_URL|REDIS_URL|HOST|PORT)$/;
/** The built command line, with the given settings and none of the developer's own. */
export class CliProcess {
  stdout = '';
  stderr = '';
  hasEnded = false;
  /** The exit status, or null if a signal killed it. */
  readonly ended: Promise<number | null>;
  private readonly child: ChildProcess;

  /** `launcher` is a command that runs it, such as `nice`. */
  constructor(args: string[], settings: Settings = {}, launcher: string[] = []) {
    const inherited = Object.entries(process.env).filter(([name]) => !SETTING.test(name));
    const env = { ...Object.fromEntries(inherited), ...settings };
    const [program, ...rest] = [
      ...launcher,
      process.execPath,
      ...V8_FLAGS_FOR_TESTS,
      MAIN,
      ...args,
    ];
    this.child = spawn(program, rest, {
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.child.stdout!.on('data', (text) => (this.stdout += text));
    this.child.stderr!.on('data', (text) => (this.stderr += text));
    this.ended = new Promise((resolve) =>
      this.child.on('close', (status) => {
        this.hasEnded = true;
        resolve(status);
      }),
    );
  }

  /** Waits until it prints or logs a match. */
  waitFor(pattern: RegExp) {
    return until(`the output ${pattern}`, () => {
      const match = pattern.exec(this.stdout) ?? pattern.exec(this.stderr);
      if (match || !this.hasEnded) return match;
      const ending = this.child.signalCode ?? `status ${this.child.exitCode}`;
      throw new Error(`It ended with ${ending} before ${pattern}:\n${this.stderr}`);
    });
  }

  signal(signal: NodeJS.Signals) {
    this.child.kill(signal);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.signal(signal);
    return this.ended;
  }
}

export async function runCli(args: string[], settings?: Settings) {
  const cli = new CliProcess(args, settings);
  return { status: await cli.ended, stdout: cli.stdout, stderr: cli.stderr };
}
