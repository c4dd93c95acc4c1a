import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { asPlanned, leavingTour, skippingStreet } from '../../src/cli/demo/mishaps.js';
import { Random } from '../../src/common/random.js';
import { tourProgress } from '../../src/planning/coverage/tour-progress.js';
import { arcOf } from '../../src/planning/geometry/junctions.js';
import { planTours } from '../../src/planning/index.js';
import { matchTrace } from '../../src/planning/match/match-trace.js';
import { simulateTrace, type SimulatedStep } from '../../src/streets/traces/simulate-trace.js';
import { grid, job } from '../planning/town.js';
import { CliProcess } from '../support/cli-process.js';
import { until } from '../support/until.js';

describe('the simulated storm', () => {
  it("ignores a real installation's settings, and leaves nothing behind", async () => {
    const folder = mkdtempSync(join(tmpdir(), 'curbline-test-'));
    // It would refuse to start if it read this address.
    const settings = { TMPDIR: folder, CURBLINE_DATA: join(folder, 'real'), DATABASE_URL: 'none' };
    const demo = new CliProcess(['demo'], settings);
    try {
      const files = () => readdirSync(folder, { recursive: true }).map(String);
      await until('its database', () => demo.hasEnded || files().length > 1);
      expect(readdirSync(folder)).toEqual([expect.stringMatching(/^curbline-demo-/)]);
      expect(await demo.stop('SIGINT')).toBe(0);
      expect(files()).toEqual([]);
    } finally {
      await demo.stop();
      rmSync(folder, { recursive: true, force: true });
    }
  }, 120_000);

  it('has mishaps that coverage shows', async () => {
    const [network, set, options] = job(grid(6, 6), [{ service: 'both-sides' }]);
    const { steps } = (await planTours(network, set, options, { threads: 1 })).tours[0];
    const drive = (driven: SimulatedStep[]) => {
      const fixes = [...simulateTrace(driven, { random: new Random(1), everyS: 4, noiseM: 1 })];
      return { fixes, drives: matchTrace(network, fixes).drives };
    };
    const served = (driven: SimulatedStep[]) =>
      drive(driven).drives.flatMap(({ arc, served }) => (served ? [arc] : []));

    const { driven, skipped } = skippingStreet(network, steps, 5);
    const arc = arcOf(steps[skipped].segmentId, steps[skipped].reversed);
    expect(served(asPlanned(steps))).toContain(arc);
    expect(served(driven)).not.toContain(arc);

    const { fixes, drives } = drive(leavingTour(network, steps, 5));
    const arcs = drives.map((each) => each.arc);
    expect(tourProgress(steps, arcs, fixes.at(-1)!.position).offRoute).toBe(true);
  });
});
