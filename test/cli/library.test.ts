import { execFileSync } from 'node:child_process';

/** Runs in a process of its own, so that the import goes through package.json as a user's does. */
function withLibrary(body: string) {
  const script = `import * as curbline from 'curbline'; console.log(JSON.stringify(await (async () => { ${body} })()));`;
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', script]).toString(),
  );
}

describe('the library', () => {
  it('exports exactly its public names', () => {
    expect(withLibrary('return Object.keys(curbline)')).toEqual([
      'InputError',
      'extend',
      'plan',
      'solve',
    ]);
  });

  it('plans a file and reports progress', () => {
    const result = withLibrary(`
      let reports = 0;
      const { tours } = await curbline.plan('examples/sample-town.geojson', {
        rules: [{ where: { name: 'Fox Court' } }],
        job: { timeLimitS: 1 },
        onProgress: () => reports++,
      });
      return { reports, served: tours[0].steps.filter((step) => step.action === 'service').map((step) => step.name) };`);
    expect(result.served).toEqual(['Fox Court', 'Fox Court']);
    expect(result.reports).toBeGreaterThan(0);
  });

  it('rejects bad input with an InputError', () => {
    const results = withLibrary(`
      const calls = [curbline.solve({}), curbline.extend({}), curbline.plan('town.geojson', { depot: [0, 0] })];
      return (await Promise.allSettled(calls)).map(({ reason }) => reason instanceof curbline.InputError);`);
    expect(results).toEqual([true, true, true]);
  });
});
