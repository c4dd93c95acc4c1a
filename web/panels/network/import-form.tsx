import { RefreshCw } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.js';
import type { FieldRole, ImportOptions, NetworkReport, NetworkView } from '../../api/types.js';
import { formatCount } from '../../lib/format.js';
import { sameJson } from '../../lib/json.js';
import { valueText } from '../../lib/rules.js';
import { network } from '../../state/network.js';
import { Button } from '../../ui/button.js';
import { NumberField, SelectField, TextField, type Choice } from '../../ui/fields.js';

type Meaning = NetworkReport['onewayValues'][number]['direction'];

interface PartProps {
  report: NetworkReport;
  options: ImportOptions;
  edit: (change: ImportOptions) => void;
}

const ROLE_LABELS: Record<FieldRole, string> = {
  name: 'Street name',
  oneway: 'One-way',
  id: 'Segment id',
  class: 'Road class',
  speed: 'Speed limit',
  lanes: 'Lanes',
  fromLevel: 'Level at start',
  toLevel: 'Level at end',
  status: 'Built or not',
  ownership: 'Owner',
  maxHeight: 'Height limit',
  maxWidth: 'Width limit',
  maxWeight: 'Weight limit',
  truckBan: 'Truck ban',
};

const DIRECTIONS = [
  ['both', 'Two-way'],
  ['forward', 'Along the line'],
  ['backward', 'Against the line'],
] as const;

function FieldSelects({ report, options, edit }: PartProps): VNode {
  const fields = { ...report.fields, ...options.fields };
  const choices: Choice<string | null>[] = [
    [null, '(none)'],
    ...report.attributes.map(({ name }) => [name, name] as const),
  ];
  const choose = (role: FieldRole, attribute: string | null): void =>
    edit({
      fields: { ...options.fields, [role]: attribute },
      // The codes of the old field say nothing about the new one.
      ...(role === 'oneway' && { onewayValues: undefined }),
    });
  return (
    <div class="pair">
      {(Object.keys(ROLE_LABELS) as FieldRole[]).map((role) => (
        <SelectField
          label={ROLE_LABELS[role]}
          choices={choices}
          value={fields[role] ?? null}
          onChange={(attribute) => choose(role, attribute ?? null)}
        />
      ))}
    </div>
  );
}

function OneWayValues({ report, options, edit }: PartProps): VNode | null {
  const field = { ...report.fields, ...options.fields }.oneway;
  const values =
    field === report.fields.oneway
      ? report.onewayValues
      : report.attributes
          .find(({ name }) => name === field)
          ?.values.map((item) => ({ ...item, direction: null }));
  if (!field || !values?.length) return null;
  const codes = options.onewayValues ?? {};
  const assign = (value: (typeof values)[number]['value'], chosen: Meaning): void => {
    const lists = DIRECTIONS.map(([direction]) => {
      const others = codes[direction]?.filter((code) => code !== value) ?? [];
      return [direction, direction === chosen ? [...others, value] : others] as const;
    });
    edit({ onewayValues: Object.fromEntries(lists) });
  };
  const choicesFor = (found: Meaning): readonly Choice<Meaning>[] => {
    if (found === 'closed') return [[found, 'Closed to vehicles'], ...DIRECTIONS];
    return found
      ? DIRECTIONS
      : [[null, field === report.fields.oneway ? 'Not understood' : 'Automatic'], ...DIRECTIONS];
  };
  return (
    <>
      <h3>What the values of {field} mean</h3>
      <div class="pair">
        {values.map(({ value, direction, count }) => (
          <SelectField
            label={`${valueText(value)} · ${formatCount(count, 'feature')}`}
            choices={choicesFor(direction)}
            value={DIRECTIONS.find(([name]) => codes[name]?.includes(value))?.[0] ?? direction}
            onChange={(chosen) => assign(value, chosen)}
          />
        ))}
      </div>
    </>
  );
}

/** Corrects how the file is read, and imports the stored file again as a new version. */
export function ImportForm({ view }: { view: NetworkView }): VNode {
  const [options, setOptions] = useState(view.options);
  const edit = (change: ImportOptions): void => setOptions({ ...options, ...change });
  const { report } = view;
  const apply = async (): Promise<void> => {
    await api.reimport(view.id, { options });
    await network.reload();
  };
  return (
    <>
      {report && <FieldSelects report={report} options={options} edit={edit} />}
      {report && <OneWayValues report={report} options={options} edit={edit} />}
      <h3>How the file is read</h3>
      <div class="pair">
        <TextField
          label="Coordinate system"
          placeholder={report?.crs ?? 'Automatic'}
          value={String(options.crs ?? '')}
          onChange={(crs) => edit({ crs: crs || undefined })}
        />
        <TextField
          label="Text encoding"
          placeholder={report?.encoding ?? 'Automatic'}
          value={options.encoding ?? ''}
          onChange={(encoding) => edit({ encoding: encoding || undefined })}
        />
        {report && report.layers.length > 1 ? (
          <SelectField
            label="Layer"
            choices={report.layers.map((name) => [name, name])}
            value={options.layer ?? report.layer ?? undefined}
            // Another layer has other attributes.
            onChange={(layer) => edit({ layer, fields: undefined, onewayValues: undefined })}
          />
        ) : (
          <TextField
            label="Layer"
            placeholder={report?.layer ?? 'Automatic'}
            value={options.layer ?? ''}
            onChange={(layer) => edit({ layer: layer || undefined })}
          />
        )}
        <NumberField
          label="Join gaps up to (m)"
          placeholder={String(report?.snapM ?? 'Automatic')}
          value={options.snapM}
          onChange={(snapM) => edit({ snapM })}
        />
        <SelectField
          label="Crossings with no junction"
          choices={
            [
              [undefined, 'Automatic'],
              ['join', 'Join'],
              ['separate', 'Keep separate'],
            ] as const
          }
          value={options.crossings}
          onChange={(crossings) => edit({ crossings })}
        />
        <SelectField
          label="Speed limits are in"
          choices={
            [
              [undefined, 'Automatic'],
              ['kph', 'km/h'],
              ['mph', 'mph'],
            ] as const
          }
          value={options.speedUnit}
          onChange={(speedUnit) => edit({ speedUnit })}
        />
        <SelectField
          label="Heights and widths are in"
          choices={
            [
              [undefined, 'Automatic'],
              ['m', 'Metres'],
              ['cm', 'Centimetres'],
              ['ft', 'Feet'],
              ['in', 'Inches'],
            ] as const
          }
          value={options.lengthUnit}
          onChange={(lengthUnit) => edit({ lengthUnit })}
        />
        <SelectField
          label="Weight limits are in"
          choices={
            [
              [undefined, 'Automatic'],
              ['t', 'Tonnes'],
              ['kg', 'Kilograms'],
              ['st', 'US tons'],
              ['lbs', 'Pounds'],
            ] as const
          }
          value={options.weightUnit}
          onChange={(weightUnit) => edit({ weightUnit })}
        />
      </div>
      <Button
        icon={RefreshCw}
        disabled={
          view.status === 'importing' ||
          (view.status === 'ready' && sameJson(options, view.options))
        }
        onClick={apply}
      >
        {view.status === 'importing' ? 'Importing…' : 'Import again with these settings'}
      </Button>
    </>
  );
}
