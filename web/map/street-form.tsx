import { Trash2 } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Correction, Segment, Street, StreetChange } from '../api/types.js';
import { boundFor, limitFields, LOCAL_ACCESS, settingsOf } from '../lib/corrections.js';
import { formatCount } from '../lib/format.js';
import { midpoint } from '../lib/street-index.js';
import { correct } from '../state/corrections.js';
import { streets } from '../state/network.js';
import { units } from '../state/preferences.js';
import { chooseTool, marked } from '../state/tools.js';
import { Button } from '../ui/button.js';
import { Checkbox, NumberField, SelectField, TextField, type Choice } from '../ui/fields.js';

const ACCESS_CHOICES = [[null, 'Open'], ...Object.entries(LOCAL_ACCESS)] as Choice<
  StreetChange['localAccess']
>[];

function trimmed(value: unknown): unknown {
  return typeof value === 'string' ? value.trim() || null : value;
}

/** What the planner made different. An emptied class or number of lanes stays as it is. */
function changedSettings(edits: StreetChange, segment: Segment): StreetChange {
  const before: Record<string, unknown> = settingsOf(segment);
  const changed = Object.entries(edits)
    .map(([key, value]) => [key, trimmed(value)] as const)
    .filter(([key, value]) => value !== undefined && value !== before[key])
    .filter(([key, value]) => key !== 'class' || value !== null);
  return Object.fromEntries(changed);
}

/** Corrects the clicked segment, or all that were cut from its feature. */
export function StreetForm({ street, segment }: { street: Street; segment: Segment }): VNode {
  const [edits, setEdits] = useState<StreetChange>({});
  const [isWhole, setWhole] = useState(false);
  const edit = (change: StreetChange): void => setEdits({ ...edits, ...change });
  const shown = { ...settingsOf(segment), ...edits };
  const set = changedSettings(edits, segment);
  const { sourceId, coordinates } = segment;
  const pieces = streets.data.value!.all.filter(
    ({ properties }) => sourceId !== null && properties.sourceId === sourceId,
  );
  const save = async (action: Correction): Promise<void> => {
    await correct({ ...(isWhole ? { ids: [sourceId!] } : { at: [midpoint(street)] }), ...action });
    chooseTool();
  };
  return (
    <>
      {pieces.length > 1 && (
        <Checkbox
          label={`All ${formatCount(pieces.length, 'segment')} of this line`}
          value={isWhole}
          onChange={(value) => {
            setWhole(value);
            marked.value = value ? pieces : [];
          }}
        />
      )}
      <SelectField
        label="Direction"
        choices={
          [
            ['both', 'Two-way'],
            ['forward', `One-way, ${boundFor(coordinates, 'forward')}`],
            ['backward', `One-way, ${boundFor(coordinates, 'backward')}`],
          ] as const
        }
        value={shown.direction}
        onChange={(direction) => edit({ direction })}
      />
      <TextField label="Name" value={shown.name ?? ''} onChange={(name) => edit({ name })} />
      <div class="pair">
        <TextField
          label="Class"
          value={String(shown.class ?? '')}
          onChange={(value) => edit({ class: value })}
        />
        <NumberField
          label="Lanes in all"
          value={shown.lanes}
          onChange={(lanes) => edit({ lanes })}
        />
        {limitFields(units.value).map(([key, label, unit, scale]) => (
          <NumberField
            label={`${label} (${unit})`}
            placeholder="None"
            scale={scale}
            value={shown[key] ?? undefined}
            onChange={(value) => edit({ [key]: value ?? null })}
          />
        ))}
      </div>
      <SelectField
        label="Access"
        choices={ACCESS_CHOICES}
        value={shown.localAccess}
        onChange={(localAccess) => edit({ localAccess })}
      />
      <Checkbox
        label="Private"
        value={!!shown.private}
        onChange={(value) => edit({ private: value, serviceable: !value })}
      />
      <Checkbox
        label="Part of “All streets”"
        value={!!shown.serviceable}
        onChange={(serviceable) => edit({ serviceable })}
      />
      <div class="row card-footer">
        <Button
          kind="primary"
          disabled={Object.keys(set).length === 0}
          onClick={() => save({ set })}
        >
          Save
        </Button>
        <Button icon={Trash2} onClick={() => save({ remove: true })}>
          Remove street
        </Button>
      </div>
    </>
  );
}
