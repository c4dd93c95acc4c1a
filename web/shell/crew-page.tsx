import { Route } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../api/client.js';
import { formatMoment } from '../lib/format.js';
import { Query } from '../lib/query.js';
import { DownloadForm } from '../panels/tours/download-form.js';
import { chosenJobId, go } from '../state/route.js';
import { session } from '../state/session.js';
import { Empty, Loading, Notice, QueryError } from '../ui/feedback.js';
import { SelectField, type Choice } from '../ui/fields.js';
import { Page } from '../ui/layout.js';

/** Crews get what is published. Where nothing is, they choose among the recent plans. */
const plans = new Query(
  () => session.data.value?.role === 'crew' || undefined,
  async (
    _,
    abort,
  ): Promise<{ id: string; name: string; createdAt: string; published: boolean }[]> => {
    const published = await api.publications(abort);
    if (published.length === 0)
      return (await api.recentJobs({ status: 'succeeded' }, abort)).filter(
        (job) => !job.sizedJobId,
      );
    return published
      .map(({ jobId, name, publishedAt }) => ({
        id: jobId,
        name,
        createdAt: publishedAt,
        published: true,
      }))
      .sort((one, other) => other.createdAt.localeCompare(one.createdAt));
  },
  { pollMs: () => 30_000 },
);
const plan = new Query(() => {
  const list = plans.data.value ?? [];
  return (list.find(({ id }) => id === chosenJobId.value) ?? list.at(0))?.id;
}, api.job);

function TruckDownload({ jobId, trucks }: { jobId: string; trucks: Choice<number>[] }): VNode {
  const [tour, setTour] = useState<number | undefined>(undefined);
  return (
    <>
      <SelectField
        label="Truck"
        choices={[[undefined, 'All trucks'], ...trucks]}
        value={tour}
        onChange={setTour}
      />
      <DownloadForm jobId={jobId} tour={tour} />
    </>
  );
}

/** A crew key cannot read networks, so it gets the finished tours without a map. */
export function CrewPage(): VNode {
  const [list, view] = [plans.data.value, plan.data.value];
  return (
    <Page narrow>
      <h1>Get your tour</h1>
      {(plans.loading.value || plan.loading.value) && <Loading>Loading plans…</Loading>}
      <QueryError query={plans} />
      <QueryError query={plan} />
      {list?.length === 0 && (
        <Empty icon={Route} title="No tours yet">
          They appear here once a planner has made them.
        </Empty>
      )}
      {list?.[0] && view?.summary && (
        <div class="stack">
          {!list[0].published && (
            <Notice tone="warning">
              Nothing is published, so these are drafts. Ask your planner which one to drive.
            </Notice>
          )}
          <SelectField
            label="Plan"
            choices={list.map(({ id, name, createdAt }) => [
              id,
              `${formatMoment(createdAt)} · ${name}`,
            ])}
            value={view.id}
            onChange={(job) => go({ job })}
          />
          <TruckDownload
            jobId={view.id}
            trucks={view.summary.tours.map(({ tour, vehicle }) => [tour, vehicle])}
          />
        </div>
      )}
    </Page>
  );
}
