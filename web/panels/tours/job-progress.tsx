import type { VNode } from 'preact';
import type { JobView } from '../../api/types.js';
import { formatDuration, formatGap } from '../../lib/format.js';
import { lengthText } from '../../state/preferences.js';
import { ConvergenceChart } from '../../ui/convergence-chart.js';
import { Loading } from '../../ui/feedback.js';
import { Figures, Section } from '../../ui/layout.js';

function costFormat({ options }: JobView): (cost: number) => string {
  return options.objective === 'distance' ? lengthText : formatDuration;
}

export function SearchChart({ view }: { view: JobView }): VNode | null {
  if (!view.progress) return null;
  const { history, ...latest } = view.progress;
  return <ConvergenceChart history={[...history, latest]} formatCost={costFormat(view)} />;
}

export function JobProgress({ view }: { view: JobView }): VNode {
  const { progress, status, options } = view;
  const activity = progress
    ? 'Improving the tours'
    : status === 'queued'
      ? 'Waiting for a free worker'
      : 'Finding first tours';
  return (
    <Section title="Planning">
      <Loading>{activity}…</Loading>
      {progress && (
        <Figures
          figures={{
            'Best plan so far': costFormat(view)(progress.cost),
            'Lower bound': costFormat(view)(progress.lowerBound),
            Gap: progress.lowerBound > 0 ? formatGap(progress.gap) : '–',
            Searched:
              formatDuration(progress.elapsedS) +
              (options.timeLimitS ? ` of ${formatDuration(options.timeLimitS)}` : ''),
          }}
        />
      )}
      <SearchChart view={view} />
      <p class="muted">Planning goes on if you leave this page.</p>
    </Section>
  );
}
