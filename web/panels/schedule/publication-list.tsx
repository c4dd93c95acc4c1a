import type { VNode } from 'preact';
import { api } from '../../api/client.js';
import { apiUrl } from '../../api/http.js';
import type { PublicationView } from '../../api/types.js';
import { formatCount, formatMoment } from '../../lib/format.js';
import { go } from '../../state/route.js';
import { Button } from '../../ui/button.js';
import { Disclosure, Section } from '../../ui/layout.js';

export function PublicationList(props: {
  items: PublicationView[];
  onChanged: () => Promise<void>;
}): VNode {
  const withdraw = ({ id, name }: PublicationView): unknown =>
    confirm(
      `Withdraw “${name}”? While nothing is published, crews see all recent plans as drafts.`,
    ) && api.remove('publications', id).then(props.onChanged);
  return (
    <Section title="Published for the crews">
      {props.items.length === 0 && <p class="muted">Nothing yet. Publish a plan under Tours.</p>}
      {props.items.map((item) => (
        <div class="card">
          <div class="row">
            <button class="item" onClick={() => go({ step: 'tours', job: item.jobId })}>
              <span class="grow">
                <strong class="block">{item.name}</strong>
                <span class="muted">
                  {formatCount(item.tours.length, 'truck')} · {formatMoment(item.publishedAt)}
                </span>
              </span>
            </button>
            <Button kind="quiet" onClick={() => withdraw(item)}>
              Withdraw
            </Button>
          </div>
          <Disclosure title="Address of the published tours">
            <code>{apiUrl(`publications/${item.id}/tours`).href}</code>
          </Disclosure>
        </div>
      ))}
    </Section>
  );
}
