import { Check } from 'lucide-preact';
import type { VNode } from 'preact';
import { api } from '../../api/client.js';
import type { JobView } from '../../api/types.js';
import { formatDuration, formatGap } from '../../lib/format.js';
import { job } from '../../state/jobs.js';
import { lengthText } from '../../state/preferences.js';
import { Button } from '../../ui/button.js';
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

function activityOf({ status, progress, stopRequested }: JobView): string {
  if (status === 'queued') return 'Waiting for a free worker';
  if (!progress) return 'Finding first tours';
  return stopRequested ? 'Finishing the best tours so far' : 'Improving the tours';
}

export function JobProgress({ view }: { view: JobView }): VNode {
  const { id, progress, options, stopRequested } = view;
  return (
    <Section title="Planning">
      <Loading>{activityOf(view)}…</Loading>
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
      {progress && (
        <Button
          icon={Check}
          disabled={stopRequested}
          onClick={() => api.stopJob(id).finally(job.reload)}
        >
          Stop and keep the best tours
        </Button>
      )}
      <p class="muted">Planning goes on if you leave this page.</p>
    </Section>
  );
}
