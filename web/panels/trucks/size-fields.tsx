import type { VNode } from 'preact';
import { USUAL_SIZE, type TruckSize } from '../../../src/planning/job/limits.js';
import { formatNumber, shortUnit, weightUnit } from '../../lib/format.js';
import { units } from '../../state/preferences.js';
import { NumberField } from '../../ui/fields.js';

export function SizeFields(props: {
  size: Partial<TruckSize>;
  edit: (change: Partial<TruckSize>) => void;
}): VNode {
  const [length, weight] = [shortUnit(units.value), weightUnit(units.value)];
  const fields = [
    ['heightM', `Height (${length.name})`, length.metres],
    ['widthM', `Width (${length.name})`, length.metres],
    ['weightT', `Weight (${weight.name})`, weight.tonnes],
  ] as const;
  return (
    <div class="columns">
      {fields.map(([key, label, scale]) => (
        <NumberField
          label={label}
          placeholder={formatNumber(USUAL_SIZE[key] / scale, 1)}
          scale={scale}
          value={props.size[key]}
          onChange={(value) => props.edit({ [key]: value })}
        />
      ))}
    </div>
  );
}
