import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { V8_FLAGS_FOR_TESTS } from '../../scripts/support/v8-flags.js';

export const BINARY = resolve('dist/src/main.js');
export const SAMPLE_TOWN = resolve('examples/sample-town.geojson');

/** Runs the built command in a folder that lasts as long as the test file. */
export function useCurbline() {
  const folder = mkdtempSync(join(tmpdir(), 'curbline-cli-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  const run = (args: string[], input?: string | Buffer) => {
    const options = { cwd: folder, input, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
    const command = [...V8_FLAGS_FOR_TESTS, BINARY, ...args];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, options);
    return { status, stdout, stderr };
  };
  return {
    folder,
    run,
    json(args: string[], input?: string | Buffer) {
      const { status, stdout, stderr } = run(args, input);
      if (status !== 0) throw new Error(`Exit status ${status}: ${stderr}`);
      return JSON.parse(stdout);
    },
    write: (name: string, content: string | Buffer) => writeFileSync(join(folder, name), content),
    /** Bad input gives status 2, one line on standard error, and no result. */
    expectRefusal(args: string[], message: RegExp, input?: string | Buffer) {
      const { status, stdout, stderr } = run(args, input);
      expect({ status, stdout, lines: stderr.trimEnd().split('\n') }).toEqual({
        status: 2,
        stdout: '',
        lines: [expect.stringMatching(message)],
      });
    },
  };
}
