// Time and memory for one truck on generated cities, every street once.
// Usage: node bench/scale.mjs [--segments 1000,10000,100000,500000] [--time-limit 10]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gridCity } from './support/grid-city.mjs';
import { timedSolve } from './support/timed-solve.mjs';

const { values: flags } = parseArgs({
  options: {
    segments: { type: 'string', default: '1000,10000,100000,500000' },
    'time-limit': { type: 'string', default: '10' },
  },
});
const folder = mkdtempSync(join(tmpdir(), 'curbline-bench-'));
const file = join(folder, 'city.json');

console.log(
  '| Segments | Turn costs | First tour, s | Time, s | Own gap, % | Peak memory, MB |\n|--:|---|--:|--:|--:|--:|',
);
try {
  for (const segments of flags.segments.split(',').map(Number)) {
    for (const turns of [false, true]) {
      const city = gridCity(segments, { turns });
      writeFileSync(file, JSON.stringify(city));
      const { cost, lowerBound, firstTourS, solveS, peakMb } = timedSolve(
        file,
        flags['time-limit'],
      );
      const gapPct = 100 * (cost / lowerBound - 1);
      const cells = [
        city.links.length,
        turns ? 'yes' : 'no',
        firstTourS.toFixed(2),
        solveS.toFixed(1),
        gapPct.toFixed(2),
        peakMb.toFixed(0),
      ];
      console.log(`| ${cells.join(' | ')} |`);
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
