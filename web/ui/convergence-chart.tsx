import type { VNode } from 'preact';
import type { PlanProgress } from '../api/types.js';
import { formatDuration } from '../lib/format.js';

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [360, 150, 72, 8, 128];

/** The best cost falling and the lower bound rising, with the gap shaded between them. */
export function ConvergenceChart(props: {
  history: PlanProgress[];
  formatCost: (cost: number) => string;
}): VNode {
  const { history, formatCost } = props;
  const last = history.at(-1)!;
  // Early values can lie far out. They are cut off, so that the end of the search stays visible.
  const reach = Math.max((last.cost - last.lowerBound) * 6, last.cost * 0.08);
  const highest = Math.min(Math.max(...history.map(({ cost }) => cost)), last.cost + reach);
  const lowest = Math.max(
    Math.min(...history.map(({ lowerBound }) => lowerBound)),
    last.lowerBound - reach,
  );
  const margin = highest === lowest ? Math.max(1, highest * 0.01) : 0;
  const [low, high] = [lowest - margin, highest + margin];
  const y = (cost: number): number =>
    BOTTOM - (BOTTOM - TOP) * Math.max(0, Math.min(1, (cost - low) / (high - low)));
  const startS = history[0].elapsedS;
  const x = (elapsedS: number): number =>
    LEFT + (WIDTH - LEFT) * ((elapsedS - startS) / (last.elapsedS - startS || 1));
  const stairs = (series: 'cost' | 'lowerBound'): string[] =>
    history.flatMap((point, at) => [
      `${x(point.elapsedS)},${y(point[series])}`,
      `${at + 1 < history.length ? x(history[at + 1].elapsedS) : WIDTH},${y(point[series])}`,
    ]);
  const label = `Best plan ${formatCost(last.cost)}, lower bound ${formatCost(last.lowerBound)}`;
  return (
    <figure class="stack">
      <svg class="chart" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={label}>
        {[low, (low + high) / 2, high].map((cost) => (
          <>
            <line x1={LEFT} x2={WIDTH} y1={y(cost)} y2={y(cost)} />
            <text x={LEFT - 8} y={y(cost) + 4} text-anchor="end">
              {formatCost(cost)}
            </text>
          </>
        ))}
        <polygon points={[...stairs('cost'), ...stairs('lowerBound').reverse()].join(' ')} />
        <polyline class="cost" points={stairs('cost').join(' ')} />
        <polyline class="bound" points={stairs('lowerBound').join(' ')} />
        <text x={LEFT} y={HEIGHT - 4}>
          {last.elapsedS - startS >= 1 && formatDuration(startS)}
        </text>
        <text x={WIDTH} y={HEIGHT - 4} text-anchor="end">
          {formatDuration(last.elapsedS)}
        </text>
      </svg>
      <figcaption class="row muted">
        <span class="swatch" style={{ color: 'var(--accent)' }} />
        <span class="grow">Best plan</span>
        <span class="swatch dashed" style={{ color: 'var(--good)' }} />
        No plan can go below this
      </figcaption>
    </figure>
  );
}
