import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { formatCode } from '../lib/format.js';
import { MapArea } from '../map/map-area.js';
import { DispatchPanel } from '../panels/dispatch/dispatch-panel.js';
import { NetworkPanel } from '../panels/network/network-panel.js';
import { SchedulePanel } from '../panels/schedule/schedule-panel.js';
import { StreetsPanel } from '../panels/streets/streets-panel.js';
import { ToursPanel } from '../panels/tours/tours-panel.js';
import { TrucksPanel } from '../panels/trucks/trucks-panel.js';
import { job, step } from '../state/jobs.js';
import { inUse, network } from '../state/network.js';
import { go, openNetwork, STEPS, type Step } from '../state/route.js';
import { setupIsKnown } from '../state/setup.js';
import { chosenTour } from '../state/tours.js';
import { Button } from '../ui/button.js';
import { Loading, QueryError } from '../ui/feedback.js';
import { Page, Panel } from '../ui/layout.js';

const PANELS: Record<Step, () => VNode> = {
  network: NetworkPanel,
  streets: StreetsPanel,
  trucks: TrucksPanel,
  tours: ToursPanel,
  schedule: SchedulePanel,
  dispatch: DispatchPanel,
};

function onStepKey(event: KeyboardEvent): void {
  const move = { ArrowRight: 1, ArrowLeft: STEPS.length - 1 }[event.key];
  if (!move || !inUse.value) return;
  const next = STEPS[(STEPS.indexOf(step.value) + move) % STEPS.length];
  go({ step: next });
  document.getElementById(`step-${next}`)?.focus();
}

function Steps(): VNode {
  return (
    <div class="steps" role="tablist" aria-label="Steps" onKeyDown={onStepKey}>
      {STEPS.map((name, at) => (
        <button
          id={`step-${name}`}
          role="tab"
          aria-selected={name === step.value}
          tabindex={name === step.value ? 0 : -1}
          disabled={at > 0 && !inUse.value}
          onClick={() => go({ step: name })}
        >
          <span aria-hidden="true">{at + 1}</span>
          {formatCode(name)}
        </button>
      ))}
    </div>
  );
}

function StepPanel(): VNode {
  const panel = useRef<HTMLDivElement>(null);
  const name = step.value;
  // The button that led here is gone, and the keyboard's place with it.
  useEffect(() => {
    if (document.activeElement === document.body) panel.current?.focus();
  }, [name, chosenTour.value, job.data.value?.status]);
  const Content = PANELS[name];
  const waits = !setupIsKnown.value && !['network', 'tours', 'dispatch'].includes(name);
  return (
    <div ref={panel} role="tabpanel" aria-labelledby={`step-${name}`} tabindex={-1}>
      {waits ? (
        <Panel>
          <Loading>Loading the last setup…</Loading>
        </Panel>
      ) : (
        <Content />
      )}
    </div>
  );
}

export function Workspace(): VNode {
  if (!network.data.value) {
    return (
      <Page narrow>
        {network.loading.value && <Loading>Opening the network…</Loading>}
        <QueryError query={network} />
        {network.error.value && <Button onClick={openNetwork}>Back to your networks</Button>}
      </Page>
    );
  }
  return (
    <main class="workspace">
      <div class="sidebar">
        <Steps />
        <StepPanel />
      </div>
      <MapArea />
    </main>
  );
}
