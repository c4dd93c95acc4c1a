import type { VNode } from 'preact';
import type { JobListItem } from '../../api/types.js';
import { formatCount, formatDuration, formatMoment } from '../../lib/format.js';
import { inPlannersWords } from '../../lib/wording.js';
import { job, step } from '../../state/jobs.js';
import { lengthText } from '../../state/preferences.js';
import { go } from '../../state/route.js';
import { Badge } from '../../ui/feedback.js';
import { LongList } from '../../ui/layout.js';

function outcome({ summary, error }: JobListItem): string {
  if (!summary) return inPlannersWords(error?.message ?? '');
  const unserved =
    summary.unservedCount > 0
      ? ` · ${formatCount(summary.unservedCount, 'segment')} not served`
      : '';
  return `${formatCount(summary.tourCount, 'truck')} · ${formatDuration(summary.finishedS)} · ${lengthText(summary.distanceM)}${unserved}`;
}

export function JobList({ items }: { items: JobListItem[] }): VNode {
  return (
    <LongList items={items} first={7}>
      {(item) => (
        <button
          class="item"
          title={item.name}
          aria-current={step.value === 'tours' && item.id === job.data.value?.id}
          onClick={() => go({ step: 'tours', job: item.id })}
        >
          <span class="grow">
            <span class="block clip">{item.name}</span>
            <span class="block muted">{formatMoment(item.createdAt)}</span>
            <span class={`block muted ${item.summary ? '' : 'clip'}`}>{outcome(item)}</span>
          </span>
          <Badge status={item.published ? 'published' : item.status} />
        </button>
      )}
    </LongList>
  );
}
