import { MapPin, Plus, Warehouse, X } from 'lucide-preact';
import type { VNode } from 'preact';
import type { TruckKind } from '../../api/types.js';
import { longUnit } from '../../lib/format.js';
import { describeSelector } from '../../lib/rules.js';
import { LOAD_UNITS, loadUnit, units } from '../../state/preferences.js';
import { setup } from '../../state/setup.js';
import { Button } from '../../ui/button.js';
import { Notice } from '../../ui/feedback.js';
import { NumberField, SelectField, TextField } from '../../ui/fields.js';
import { Disclosure } from '../../ui/layout.js';
import { PlaceItem, ToolButton } from '../parts.js';
import { blankStreetFilter, StreetFilter } from '../streets/selector-editor.js';
import { SizeFields } from './size-fields.js';

interface KindProps {
  kind: TruckKind;
  edit: (change: TruckKind) => void;
}

function AvoidedStreets({ kind: { avoid }, edit }: KindProps): VNode {
  if (!avoid) {
    const blank = blankStreetFilter();
    return (
      <Button icon={Plus} disabled={!blank} onClick={() => edit({ avoid: blank })}>
        Keep off some streets
      </Button>
    );
  }
  return (
    <>
      <div class="row">
        <h3 class="grow">Keeps off: {[avoid].flat().map(describeSelector).join('; ')}</h3>
        <Button
          kind="quiet"
          icon={X}
          label="Allow all streets"
          onClick={() => edit({ avoid: undefined })}
        />
      </div>
      {!Array.isArray(avoid) && avoid.where && (
        <StreetFilter
          selector={avoid}
          onChange={(change) => edit({ avoid: { ...avoid, ...change } })}
        />
      )}
    </>
  );
}

const USUAL_BREAK_AFTER_S = 4 * 3600;
const TEAMS = [undefined, 2, 3, 4].map(
  (trucks) => [trucks, trucks ? `In teams of ${trucks}, in echelon` : 'Alone'] as const,
);

function BreakAndTeam({ kind, edit }: KindProps): VNode {
  const { break: rest, echelon } = kind;
  const afterS = rest?.afterS ?? USUAL_BREAK_AFTER_S;
  return (
    <Disclosure title="Break and echelon" open={Boolean(rest ?? echelon)}>
      <div class="pair">
        <NumberField
          label="Break (min)"
          placeholder="None"
          scale={60}
          value={rest?.durationS}
          onChange={(durationS) => edit({ break: durationS ? { afterS, durationS } : undefined })}
        />
        {rest && (
          <NumberField
            label="Due after (h)"
            scale={3600}
            value={afterS}
            onChange={(next = USUAL_BREAK_AFTER_S) => edit({ break: { ...rest, afterS: next } })}
          />
        )}
      </div>
      <SelectField
        label="Trucks drive"
        choices={TEAMS}
        value={echelon}
        onChange={(next) => edit({ echelon: next })}
      />
      {echelon && (
        <p class="muted">
          “How many” counts teams. Each clears {echelon} lanes in one pass, where every lane is to
          be served.
        </p>
      )}
    </Disclosure>
  );
}

export function TruckCard(props: KindProps & { number: number; onRemove?: () => void }): VNode {
  const { kind, edit, number, onRemove } = props;
  const unit = longUnit(units.value);
  const hasLimits = [kind.capacity, kind.usePerKm, kind.depot, kind.avoid].some(Boolean);
  return (
    <div class="card" role="group" aria-label={`Truck type ${number}`}>
      <div class="columns wide-first">
        <TextField
          label="Name"
          placeholder="Truck"
          value={kind.name ?? ''}
          onChange={(name) => edit({ name: name || undefined })}
        />
        <NumberField
          label="How many"
          placeholder={setup.value.options.beats ? 'Auto' : '1'}
          value={kind.count}
          onChange={(count) => edit({ count })}
        />
        <NumberField
          label="Shift (h)"
          placeholder="Any"
          scale={3600}
          value={kind.shiftS}
          onChange={(shiftS) => edit({ shiftS })}
        />
      </div>
      {(setup.value.options.startAt ?? kind.startS) !== undefined && (
        <NumberField
          label="May leave (h after the start)"
          placeholder="0"
          scale={3600}
          value={kind.startS}
          onChange={(startS) => edit({ startS: startS || undefined })}
        />
      )}
      <SizeFields size={kind} edit={edit} />
      <BreakAndTeam kind={kind} edit={edit} />
      <Disclosure title="Load, own depot, streets to avoid" open={hasLimits}>
        <SelectField
          label="Salt or other load is counted in"
          choices={LOAD_UNITS.map((name) => [name, name] as const)}
          value={loadUnit.value}
          onChange={(name) => (loadUnit.value = name)}
        />
        <div class="pair">
          <NumberField
            label={`Full load (${loadUnit.value})`}
            placeholder="No limit"
            value={kind.capacity}
            onChange={(capacity) => edit({ capacity })}
          />
          <NumberField
            label={`Used (${loadUnit.value} per ${unit.name})`}
            scale={1 / unit.km}
            value={kind.usePerKm}
            onChange={(usePerKm) => edit({ usePerKm })}
          />
        </div>
        {(kind.capacity === undefined) !== (kind.usePerKm === undefined) && (
          <Notice tone="info">Give both to plan refills.</Notice>
        )}
        {kind.depot ? (
          <PlaceItem
            icon={Warehouse}
            title="Own depot"
            position={kind.depot}
            onRemove={() => edit({ depot: undefined })}
          />
        ) : (
          <ToolButton
            icon={MapPin}
            tool={{
              kind: 'place',
              what: `the depot of truck type ${number}`,
              put: (depot) => edit({ depot }),
            }}
          >
            Start from its own depot
          </ToolButton>
        )}
        <AvoidedStreets kind={kind} edit={edit} />
      </Disclosure>
      {onRemove && (
        <Button kind="quiet" onClick={onRemove}>
          Remove this type
        </Button>
      )}
    </div>
  );
}
