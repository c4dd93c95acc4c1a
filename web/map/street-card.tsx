import { X } from 'lucide-preact';
import type { VNode } from 'preact';
import { api } from '../api/client.js';
import { Query } from '../lib/query.js';
import { streetName, valueText } from '../lib/rules.js';
import { inUse } from '../state/network.js';
import { lengthText } from '../state/preferences.js';
import { chooseTool, inspected } from '../state/tools.js';
import { Button } from '../ui/button.js';
import { Loading, QueryError } from '../ui/feedback.js';
import { Facts } from '../ui/layout.js';

const segment = new Query(
  () =>
    inUse.value &&
    inspected.value && { ...inUse.value, segmentId: inspected.value.properties.segmentId },
  ({ id, version, segmentId }, abort) => api.segment(id, version, segmentId, abort),
);

/** The clicked street, with the attributes that the file gives it. */
export function StreetCard(): VNode | null {
  const street = inspected.value?.properties;
  if (!street) return null;
  const attributes = Object.entries(segment.data.value?.attributes ?? {});
  return (
    <section
      class="floating card street-card"
      aria-label="Street details"
      aria-live="polite"
      tabindex={0}
    >
      <div class="row">
        <div class="grow">
          <h2>{streetName(street)}</h2>
          <p class="muted">
            {street.direction === 'both' ? 'Two-way' : 'One-way'} · {lengthText(street.lengthM)}
            {!street.serviceable && ' · not part of “All streets”'}
          </p>
        </div>
        <Button kind="quiet" icon={X} label="Close details" onClick={chooseTool} />
      </div>
      {segment.loading.value && <Loading>Loading attributes…</Loading>}
      <QueryError query={segment} />
      <Facts facts={attributes.map(([name, value]) => [name, valueText(value)])} />
    </section>
  );
}
