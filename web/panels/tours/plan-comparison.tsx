import type { VNode } from 'preact';
import type { Comparison } from '../../api/types.js';
import { formatDuration, formatMoment, formatNumber } from '../../lib/format.js';
import { comparedJobId, comparison } from '../../state/comparison.js';
import { jobs } from '../../state/jobs.js';
import { lengthText } from '../../state/preferences.js';
import { Loading, QueryError } from '../../ui/feedback.js';
import { SelectField } from '../../ui/fields.js';
import { Disclosure } from '../../ui/layout.js';

const ROWS: Record<string, (plan: Comparison['summary']['after']) => string> = {
  Trucks: ({ tours }) => formatNumber(tours.length),
  'Done after': ({ finishedS }) => formatDuration(finishedS),
  'Time of all trucks': ({ durationS }) => formatDuration(durationS),
  Serving: ({ serviceM }) => lengthText(serviceM),
  Deadhead: ({ deadheadM }) => lengthText(deadheadM),
  'Left turns': ({ leftTurns }) => formatNumber(leftTurns),
  'U-turns': ({ uTurns }) => formatNumber(uTurns),
};

function SideBySide({ before, after, changes }: Comparison['summary']): VNode {
  return (
    <>
      <table class="side-by-side">
        <thead>
          <tr>
            <td />
            <th>This plan</th>
            <th>The other</th>
          </tr>
        </thead>
        <tbody>
          {Object.entries(ROWS).map(([name, figure]) => (
            <tr>
              <th scope="row">{name}</th>
              <td>{figure(after)}</td>
              <td>{figure(before)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p>
        {lengthText(changes.movedM)} ({formatNumber(100 * changes.movedShare, 1)}%) goes to another
        truck.
      </p>
    </>
  );
}

export function PlanComparison({ jobId }: { jobId: string }): VNode | null {
  const others = (jobs.data.value ?? []).filter(({ id, summary }) => summary && id !== jobId);
  if (others.length === 0) return null;
  return (
    <Disclosure title="Compare with another plan" open={comparedJobId.value !== undefined}>
      <SelectField
        label="Other plan"
        choices={[
          [undefined, 'None'],
          ...others.map(
            ({ id, name, createdAt, summary }) =>
              [
                id,
                `${name} · ${formatMoment(createdAt)} · ${formatDuration(summary!.finishedS)} · ${lengthText(summary!.distanceM)}`,
              ] as const,
          ),
        ]}
        value={comparedJobId.value}
        onChange={(id) => (comparedJobId.value = id)}
      />
      {comparison.loading.value && <Loading>Comparing…</Loading>}
      <QueryError query={comparison} />
      {comparison.data.value && <SideBySide {...comparison.data.value.summary} />}
    </Disclosure>
  );
}
