import { Construction, RefreshCw } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.js';
import type { JobView, Selector } from '../../api/types.js';
import { unlessEmpty } from '../../lib/json.js';
import { describeSelector } from '../../lib/rules.js';
import { countWhile } from '../../lib/timeline.js';
import { playbackS } from '../../state/playback.js';
import { go } from '../../state/route.js';
import { clockText, tours } from '../../state/tours.js';
import { Button } from '../../ui/button.js';
import { Checkbox, NumberField } from '../../ui/fields.js';
import { Disclosure } from '../../ui/layout.js';
import { PlaceItem, ToolButton } from '../parts.js';

interface TruckReport {
  behindS?: number;
  lost?: boolean;
}

/** The time is the playback's, so the map shows where each truck would be by the plan. */
export function ReplanForm({ view }: { view: JobView }): VNode {
  const [reports, setReports] = useState<Record<number, TruckReport>>({});
  const [closures, setClosures] = useState<Selector[]>([]);
  const { startAt, tours: trucks } = view.summary!;
  const nowS = playbackS.value;
  const report = (tour: number, change: TruckReport): void =>
    setReports({ ...reports, [tour]: { ...reports[tour], ...change } });
  const replan = async (): Promise<void> => {
    const states = [...tours.data.value!.byTour].map(([tour, steps]) => {
      const { behindS = 0, lost } = reports[tour] ?? {};
      const doneSteps = countWhile(steps, ({ endS }) => endS <= nowS! - behindS);
      // Without a start, the times of a re-plan do not count from the beginning of the shift.
      return { tour, doneSteps, lost, elapsedS: view.replan && !startAt ? undefined : nowS };
    });
    const { timeLimitS } = view.options;
    const { id } = await api.replan(view.id, {
      trucks: states,
      closures: unlessEmpty(closures),
      timeLimitS,
    });
    go({ job: id });
  };
  return (
    <Disclosure title="Re-plan in mid-shift" note={startAt && nowS ? clockText(nowS) : undefined}>
      <NumberField
        label="Minutes since the start"
        scale={60}
        value={nowS}
        onChange={(timeS) => (playbackS.value = timeS)}
      />
      {trucks.map(({ tour, vehicle }) => (
        <div class="pair bottom">
          <NumberField
            label={`${vehicle} is behind by (min)`}
            placeholder="0"
            scale={60}
            value={reports[tour]?.behindS}
            onChange={(behindS) => report(tour, { behindS })}
          />
          <Checkbox
            label={`${vehicle} is out`}
            value={reports[tour]?.lost ?? false}
            onChange={(lost) => report(tour, { lost })}
          />
        </div>
      ))}
      {closures.map((closure, at) => (
        <PlaceItem
          icon={Construction}
          title={describeSelector(closure)}
          position={closure.at?.[0]}
          onRemove={() => setClosures(closures.toSpliced(at, 1))}
        />
      ))}
      <ToolButton
        icon={Construction}
        tool={{
          kind: 'select',
          what: 'the streets that are blocked',
          streets: [],
          put: (closure) => setClosures((all) => [...all, closure]),
        }}
      >
        Mark blocked streets
      </ToolButton>
      {view.published && (
        <p class="muted">This plan is published, so crews get the re-plan at once.</p>
      )}
      <Button icon={RefreshCw} disabled={nowS === undefined} onClick={replan}>
        Re-plan what is left
      </Button>
    </Disclosure>
  );
}
