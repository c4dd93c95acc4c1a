import type { SolveProgress } from '../solver/search-control.js';

const CLEAR_LINE = '\r\x1b[2K';

/** Runs `work` with a status line, which shows on a terminal only and is gone afterwards. */
export async function withStatusLine<Result>(
  work: (show: (status: string) => void) => Promise<Result>,
): Promise<Result> {
  const terminal = process.stderr;
  if (!terminal.isTTY) return work(() => {});
  try {
    // A line that wrapped could not be cleared.
    const width = (terminal.columns || 80) - 1;
    return await work((status) => terminal.write(CLEAR_LINE + status.slice(0, width)));
  } finally {
    terminal.write(CLEAR_LINE);
  }
}

export function describeProgress({ elapsedS, cost, lowerBound, gap }: SolveProgress): string {
  const bound = Number.isFinite(gap)
    ? `, bound ${Math.round(lowerBound)}, gap ${(100 * gap).toFixed(2)}%`
    : '';
  return `${elapsedS.toFixed(1)} s: cost ${Math.round(cost)}${bound}`;
}
