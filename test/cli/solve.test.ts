import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { BINARY, useCurbline } from './curbline.js';

const { folder, run, json, write, expectRefusal } = useCurbline();

/** Out for 5 and back for 7. */
const ONE_STREET = JSON.stringify({
  depot: 0,
  links: [{ from: 0, to: 1, cost: 5, reverseCost: 7, either: 1 }],
});

describe('curbline', () => {
  it('lists its commands', () => {
    const { status, stdout } = run(['--help']);
    expect(status).toBe(0);
    for (const name of ['inspect', 'plan', 'export', 'replan', 'score', 'solve', 'extend']) {
      expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
    }
  });

  it.each([
    [['slove'], /^Unknown command 'slove'.*Did you mean solve\?/],
    [['solve'], /^Missing required argument 'instance'/],
    [['solve', 'x.json', '--time-limit', '10s'], /Give a number/],
    [['solve', 'absent.json'], /^Cannot read "absent.json": there is no such file/],
    [['solve', '.'], /it is a folder/],
  ])('refuses %j', (args, message) => expectRefusal(args, message));
});

describe('curbline solve', () => {
  it('prints the solution, and nothing else where there is no terminal', () => {
    write('street.json', ONE_STREET);
    const { status, stdout, stderr } = run(['solve', 'street.json', '--time-limit', '5']);
    expect([status, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout)).toMatchObject({
      cost: 12,
      lowerBound: 12,
      optimal: true,
      routes: [{ arcs: [0, 1] }],
    });
  });

  it('refuses a faulty instance or time limit', () => {
    expectRefusal(['solve', '-'], /links/, '{"links":7}');
    expectRefusal(['solve', '-', '--time-limit', '-1'], /timeLimitS/, ONE_STREET);
  });

  it('loads no package but its option parsers', () => {
    const hook = `export const resolve = (name, context, next) => {
      if (!/^(\\.|node:|file:|commander$|zod$)/.test(name)) throw new Error('Loaded ' + name);
      return next(name, context);
    };`;
    write('hook.mjs', hook);
    write('watch.mjs', `(await import('node:module')).register('./hook.mjs', import.meta.url);`);
    // Newer Nodes deprecate `register`, and Node 20 lacks its successor.
    const args = ['--disable-warning=DEP0205', '--import', './watch.mjs', BINARY, 'solve', '-'];
    const { status, stderr } = spawnSync(process.execPath, args, {
      cwd: folder,
      input: ONE_STREET,
    });
    expect([status, stderr.toString()]).toEqual([0, '']);
  });

  describe('with a result far larger than a pipe holds', () => {
    const start = () => {
      const loop = { from: 0, to: 0, cost: 1, forward: 100 };
      write('loops.json', JSON.stringify({ links: Array(1000).fill(loop) }));
      return spawn(process.execPath, [BINARY, 'solve', join(folder, 'loops.json')]);
    };

    it('waits for a slow reader', async () => {
      const child = start();
      await once(child.stdout, 'readable');
      await new Promise((resolve) => setTimeout(resolve, 300));
      expect(JSON.parse(await text(child.stdout)).routes[0].arcs).toHaveLength(100_000);
    });

    it('ends quietly when the reader leaves', async () => {
      const child = start();
      child.stdout.once('data', () => child.stdout.destroy());
      expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
    });
  });
});

describe('curbline extend', () => {
  it('closes a path', () => {
    const path = {
      directed: true,
      multigraph: true,
      vertices: 3,
      arcs: [
        [0, 1],
        [1, 2],
      ],
    };
    expect(json(['extend', '-'], JSON.stringify(path))).toMatchObject({
      feasible: true,
      extension: [[2, 0]],
      weight: 1,
    });
  });
});
