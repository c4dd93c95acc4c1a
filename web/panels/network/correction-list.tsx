import { Merge, Spline, Split, TriangleAlert, Undo2, IterationCw } from 'lucide-preact';
import type { VNode } from 'preact';
import type { Correction, CorrectionView } from '../../api/types.js';
import { describeCorrection } from '../../lib/corrections.js';
import { formatNumber } from '../../lib/format.js';
import { correct, corrections, undoCorrection } from '../../state/corrections.js';
import { units } from '../../state/preferences.js';
import type { Tool } from '../../state/tools.js';
import { Button } from '../../ui/button.js';
import { QueryError } from '../../ui/feedback.js';
import { Disclosure, LongList } from '../../ui/layout.js';
import { attempt } from '../../ui/toast.js';
import { PlaceItem, ToolButton } from '../parts.js';

const NOTES = {
  pending: 'Applying…',
  applied: '',
  partial: 'Applied in part.',
  unfit: 'Not applied.',
};

const placing = (what: string, key: keyof Correction & `${string}At`): Tool => ({
  kind: 'place',
  what,
  put: (position) => void attempt(() => correct({ [key]: position })),
});

function CorrectionItem({ view }: { view: CorrectionView }): VNode {
  const { id, number, correction, status, message, location } = view;
  return (
    <PlaceItem
      icon={message ? TriangleAlert : undefined}
      title={`${number}. ${describeCorrection(correction, units.value)}`}
      note={`${NOTES[status]} ${message ?? ''}`}
      position={location ?? undefined}
      action={
        <Button
          kind="quiet"
          icon={Undo2}
          label={`Undo correction ${number}`}
          onClick={() => undoCorrection(id)}
        />
      }
    />
  );
}

export function CorrectionList(): VNode {
  const all = corrections.data.value;
  const unfit = all?.filter(({ message }) => message) ?? [];
  const newestFirst = all?.filter(({ message }) => !message).reverse() ?? [];
  const count = all && (all.length > 0 ? formatNumber(all.length) : 'None');
  return (
    <Disclosure
      title="Corrections"
      note={unfit.length > 0 ? `${count}, ${formatNumber(unfit.length)} to check` : count}
      open={unfit.length > 0}
    >
      <p class="muted">Click a street to change or remove it. Corrections outlast the file.</p>
      <div class="pair">
        <ToolButton tool={{ kind: 'link', corners: [] }} icon={Spline}>
          Add a link
        </ToolButton>
        <ToolButton tool={placing('a turning place', 'turnAt')} icon={IterationCw}>
          Turning place
        </ToolButton>
        <ToolButton tool={placing('a junction on a crossing', 'joinAt')} icon={Merge}>
          Join crossing
        </ToolButton>
        <ToolButton tool={placing('a bridge on a junction', 'separateAt')} icon={Split}>
          Separate crossing
        </ToolButton>
      </div>
      <QueryError query={corrections} />
      {!!all?.length && (
        <LongList items={[...unfit, ...newestFirst]} first={5}>
          {(view) => <CorrectionItem key={view.id} view={view} />}
        </LongList>
      )}
    </Disclosure>
  );
}
