import type { VNode } from 'preact';
import { api } from '../../api/client.js';
import type { NetworkVersionView, NetworkView } from '../../api/types.js';
import { formatCount, formatMoment, formatNumber } from '../../lib/format.js';
import { Query } from '../../lib/query.js';
import { inUse, network } from '../../state/network.js';
import { lengthText } from '../../state/preferences.js';
import { Button } from '../../ui/button.js';
import { Notice, QueryError } from '../../ui/feedback.js';
import { Disclosure, LongList } from '../../ui/layout.js';
import { PlaceItem } from '../parts.js';

const versions = new Query(
  () => inUse.value,
  async ({ id }, abort) => (await api.versions(id, abort)).filter(({ report }) => report),
);

function VersionItem({ view }: { view: NetworkVersionView }): VNode {
  const { version, fileName, report, corrections, createdAt } = view;
  const facts = [formatMoment(createdAt), lengthText(report!.lengthM)];
  if (corrections > 0) facts.push(formatCount(corrections, 'correction'));
  const goBack = async (): Promise<void> => {
    const question = `Go back to version ${version}, with the file and the corrections that it had? Later versions stay in this list.`;
    if (!confirm(question)) return;
    await api.revert(inUse.value!.id, version);
    await network.reload();
  };
  return (
    <PlaceItem
      title={`${version}. ${fileName}`}
      note={facts.join(' · ')}
      action={
        version === inUse.value?.version ? (
          <span class="badge succeeded">In use</span>
        ) : (
          <Button kind="quiet" label={`Go back to version ${version}`} onClick={goBack}>
            Go back
          </Button>
        )
      }
    />
  );
}

export function VersionList(): VNode {
  const all = versions.data.value;
  return (
    <Disclosure title="Versions" note={all && formatNumber(all.length)}>
      <QueryError query={versions} />
      <LongList items={all ?? []} first={5}>
        {(view) => <VersionItem key={view.version} view={view} />}
      </LongList>
    </Disclosure>
  );
}

/** Offers a new import where this release reads the stored file differently. */
export function ReimportNotice({ view }: { view: NetworkView }): VNode | null {
  const { id, version, status, reimportChanges: changes } = view;
  if (!changes?.length || status === 'importing') return null;
  const reimport = async (): Promise<void> => {
    await api.reimport(id, { version: version! });
    await network.reload();
  };
  return (
    <Notice tone="warning">
      <strong class="block">This release reads your file differently</strong>
      Nothing changes until you import it again. Corrections are kept.
      <LongList items={changes} first={3}>
        {({ message, location }) => <PlaceItem title={message} position={location ?? undefined} />}
      </LongList>
      <div class="row notice-actions">
        <Button kind="quiet" onClick={reimport}>
          Import again
        </Button>
      </div>
    </Notice>
  );
}
