import { RefreshCw } from 'lucide-preact';
import type { VNode } from 'preact';
import type { TruckView } from '../../api/types.js';
import { formatCount } from '../../lib/format.js';
import { inPlannersWords } from '../../lib/wording.js';
import {
  live,
  lostTours,
  publication,
  replanJob,
  replanRemainder,
  reportedSegments,
} from '../../state/dispatch.js';
import { isUnderWay } from '../../state/jobs.js';
import { go } from '../../state/route.js';
import { Button } from '../../ui/button.js';
import { Loading, Notice, QueryError } from '../../ui/feedback.js';
import { Checkbox } from '../../ui/fields.js';
import { Disclosure } from '../../ui/layout.js';

export function LostTrucks({ trucks }: { trucks: TruckView[] }): VNode {
  const lost = lostTours.value;
  return (
    <Disclosure
      title="Trucks that are out"
      note={lost.length > 0 ? String(lost.length) : undefined}
    >
      <p class="muted">The re-plan gives their streets to the others.</p>
      {trucks.map(
        ({ tour, vehicle }) =>
          tour !== null && (
            <Checkbox
              label={`${vehicle} is out`}
              value={lost.includes(tour)}
              onChange={(isOut) =>
                (lostTours.value = isOut ? [...lost, tour] : lost.filter((other) => other !== tour))
              }
            />
          ),
      )}
    </Disclosure>
  );
}

function Outcome(): VNode | null {
  const view = replanJob.data.value;
  if (!view) return <QueryError query={replanJob} />;
  if (!view.summary) {
    const cause = inPlannersWords(view.error?.message ?? 'It was cancelled.');
    return <Notice tone="error">No re-plan was made, so the tours are as before. {cause}</Notice>;
  }
  const left = view.summary.unserved.length;
  const show = (
    <Button kind="quiet" onClick={() => go({ step: 'tours', job: view.id })}>
      Show
    </Button>
  );
  return (
    <Notice tone={left > 0 ? 'warning' : 'info'} action={show}>
      {view.published ? 'The re-plan is published to the cabs.' : 'The re-plan is ready.'}
      {left > 0 && ` It leaves out ${formatCount(left, 'segment')}.`}
    </Notice>
  );
}

export function ReplanButton(): VNode {
  const view = replanJob.data.value;
  if (replanJob.loading.value || (view && isUnderWay(view))) return <Loading>Re-planning…</Loading>;
  return (
    <>
      <Outcome />
      <Button
        kind="primary"
        icon={RefreshCw}
        disabled={!live.data.value || live.loading.value || !reportedSegments.data.value}
        onClick={replanRemainder}
      >
        {publication.value ? 'Re-plan the rest and send it' : 'Re-plan the rest'}
      </Button>
    </>
  );
}
