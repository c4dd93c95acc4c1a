import { Radio } from 'lucide-preact';
import type { VNode } from 'preact';
import type { CoverageSummary } from '../../api/types.js';
import { BROWSER_TIME_ZONE, readingOf, startAtOf } from '../../lib/local-time.js';
import {
  chooseSince,
  chosenPublicationId,
  live,
  publication,
  publications,
  reportedSegments,
  shift,
  since,
} from '../../state/dispatch.js';
import { lengthText } from '../../state/preferences.js';
import { Empty, Loading, Notice, QueryError } from '../../ui/feedback.js';
import { SelectField, TextField } from '../../ui/fields.js';
import { Panel, Section } from '../../ui/layout.js';
import { LostTrucks, ReplanButton } from './replan-controls.js';
import { SkippedStreets } from './skipped-streets.js';
import { TruckList } from './truck-list.js';

function PlanName({ name }: { name: string }): VNode {
  const all = publications.data.value ?? [];
  if (!publication.value)
    return (
      <Notice tone="info">
        “{name}” is not published, so no cab has it. Publish it under Tours.
      </Notice>
    );
  if (all.length === 1) return <h2>{name}</h2>;
  return (
    <SelectField
      label="Published plan"
      choices={all.map((each) => [each.id, each.name] as const)}
      value={publication.value.id}
      onChange={(id) => (chosenPublicationId.value = id)}
    />
  );
}

function SinceField({ time }: { time: string }): VNode {
  return (
    <TextField
      label="Count service since"
      type="datetime-local"
      value={readingOf(time, BROWSER_TIME_ZONE)}
      onChange={(typed) => {
        // A year that is still being typed is no date yet.
        if (/^2\d{3}-/.test(typed)) chooseSince(startAtOf(typed, BROWSER_TIME_ZONE));
      }}
    />
  );
}

function Progress({ summary: { priorities } }: { summary: CoverageSummary }): VNode {
  const restName = priorities.length > 1 ? 'No priority' : 'All streets';
  return (
    <Section title="Served">
      {priorities.map(({ priority, servedM, requiredM }) => (
        <label>
          <span class="row">
            <span class="grow">{priority === null ? restName : `Priority ${priority}`}</span>
            <span class="muted number">
              {lengthText(servedM)} of {lengthText(requiredM)}
            </span>
            <strong class="number">{Math.floor(100 * (servedM / requiredM))}%</strong>
          </span>
          <progress class="block" value={servedM / requiredM} />
        </label>
      ))}
    </Section>
  );
}

export function DispatchPanel(): VNode {
  const view = shift.data.value?.view;
  const now = view && live.data.value;
  const queries = [publications, shift, live, reportedSegments];
  const failed = queries.find(({ error }) => error.value);
  const isLoading = queries.some(({ loading }) => loading.value);
  return (
    <Panel footer={view && <ReplanButton />}>
      {failed && <QueryError query={failed} />}
      {view && <PlanName name={view.name} />}
      {since.value && <SinceField time={since.value} />}
      {!now && isLoading && <Loading>Finding the trucks…</Loading>}
      {!view && !isLoading && !failed && (
        <Empty icon={Radio} title="No tours to follow">
          Plan and publish tours. Trucks show here once they report their positions.
        </Empty>
      )}
      {now && (
        <>
          <TruckList trucks={now.trucks} nowMs={now.nowMs} />
          <SkippedStreets />
          <Progress summary={now.coverage.summary} />
          <LostTrucks trucks={now.trucks} />
        </>
      )}
    </Panel>
  );
}
