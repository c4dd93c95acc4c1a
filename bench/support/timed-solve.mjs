import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { solve } from '../../dist/src/solver/solve.js';
import { checkSolution } from './check-solution.mjs';

const THIS_FILE = fileURLToPath(import.meta.url);

/** Solves an instance file in a new process, so that no run inherits warm code or memory from another. */
export function timedSolve(file, timeLimitS) {
  return JSON.parse(
    execFileSync(process.execPath, [THIS_FILE, file, String(timeLimitS)], { encoding: 'utf8' }),
  );
}

if (process.argv[1] === THIS_FILE) {
  const instance = JSON.parse(readFileSync(process.argv[2], 'utf8'));
  const startedMs = performance.now();
  const elapsedS = () => (performance.now() - startedMs) / 1000;
  let firstTourS;
  const solution = await solve(instance, {
    timeLimitS: Number(process.argv[3]),
    onProgress: () => (firstTourS ??= elapsedS()),
  });
  const [solveS, peakMb] = [elapsedS(), process.resourceUsage().maxRSS / 1024];
  checkSolution(instance, solution);
  const { cost, lowerBound, optimal } = solution;
  console.log(
    JSON.stringify({ cost, lowerBound, optimal, solveS, firstTourS: firstTourS ?? solveS, peakMb }),
  );
}
