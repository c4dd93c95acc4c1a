import type { VNode } from 'preact';
import type { TruckView } from '../../api/types.js';
import { alertsOf } from '../../lib/dispatch.js';
import { formatCount } from '../../lib/format.js';
import { showPlace } from '../../map/camera.js';
import { dotColour } from '../../map/dispatch-layers.js';
import { lengthText } from '../../state/preferences.js';
import { LongList, Section } from '../../ui/layout.js';

function stateOf({ progress }: TruckView): string {
  if (!progress) return 'Has no tour in this plan';
  return progress.doneSteps === progress.steps ? 'Finished' : 'On time';
}

function TruckItem({ truck, alerts }: { truck: TruckView; alerts: string[] }): VNode {
  const { vehicle, tour, last, progress } = truck;
  const Item = last ? 'button' : 'div';
  return (
    <Item class="item" onClick={last ? () => showPlace(last.position) : undefined}>
      <span class="truck-dot" style={{ background: dotColour(tour) }}>
        {tour ?? '·'}
      </span>
      <span class="grow">
        <strong class="block clip">{vehicle}</strong>
        <span class={alerts.length > 0 ? 'truck-alerts' : 'muted'}>
          {alerts.join(' · ') || stateOf(truck)}
        </span>
      </span>
      {progress && (
        <span class="muted number">
          {lengthText(progress.doneM)} of {lengthText(progress.lengthM)}
        </span>
      )}
    </Item>
  );
}

/** Those that need the dispatcher come first. */
export function TruckList({ trucks, nowMs }: { trucks: TruckView[]; nowMs: number }): VNode {
  const items = trucks
    .filter(({ tour, last }) => tour !== null || last)
    .map((truck) => ({ truck, alerts: alertsOf(truck, nowMs) }))
    .sort((a, b) => Math.sign(b.alerts.length) - Math.sign(a.alerts.length));
  return (
    <Section title={formatCount(items.length, 'truck')}>
      <LongList items={items} first={12}>
        {(item) => <TruckItem {...item} />}
      </LongList>
    </Section>
  );
}
