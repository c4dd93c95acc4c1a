import { CircleSlash, Construction } from 'lucide-preact';
import type { VNode } from 'preact';
import { middleOf } from '../../../src/streets/geometry/lines.js';
import { formatMoment } from '../../lib/format.js';
import { streetName } from '../../lib/rules.js';
import { blocked, keptOpen, missed, shift, type BlockedStreet } from '../../state/dispatch.js';
import { Badge } from '../../ui/feedback.js';
import { Checkbox } from '../../ui/fields.js';
import { LongList, Section } from '../../ui/layout.js';
import { PlaceItem } from '../parts.js';

function BlockedItem({ street }: { street: BlockedStreet }): VNode {
  const { segmentId, vehicle, time, position, isClosed } = street;
  const others = keptOpen.value.filter((id) => id !== segmentId);
  return (
    <PlaceItem
      icon={Construction}
      title={streetName(street)}
      note={`Blocked · ${vehicle} · ${formatMoment(time)}`}
      position={position}
      action={
        isClosed ? (
          <Badge status="closed" />
        ) : (
          <span class="close-street">
            <Checkbox
              label="Close"
              value={!keptOpen.value.includes(segmentId)}
              onChange={(closes) => (keptOpen.value = closes ? others : [...others, segmentId])}
            />
          </span>
        )
      }
    />
  );
}

export function SkippedStreets(): VNode | null {
  const reported = new Set(blocked.value.map(({ segmentId }) => segmentId));
  const unreported = missed.value.filter(({ properties }) => !reported.has(properties.segmentId));
  if (reported.size === 0 && unreported.length === 0) return null;
  const vehicleOf = (tour: number): string | undefined =>
    shift.data.value?.view.summary?.tours.find((each) => each.tour === tour)?.vehicle;
  return (
    <Section title="Skipped">
      <LongList items={blocked.value}>{(street) => <BlockedItem street={street} />}</LongList>
      <LongList items={unreported} first={3}>
        {({ properties, geometry }) => (
          <PlaceItem
            icon={CircleSlash}
            title={streetName(properties)}
            note={`Missed by ${vehicleOf(properties.tour)}`}
            position={middleOf(geometry.coordinates).position}
          />
        )}
      </LongList>
    </Section>
  );
}
