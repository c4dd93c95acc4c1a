import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AttributeSummary, Where } from '../../api/types.js';
import { formatNumber } from '../../lib/format.js';
import { valueText } from '../../lib/rules.js';
import { Button } from '../../ui/button.js';
import { Checkbox, SelectField, TextField } from '../../ui/fields.js';

type Value = AttributeSummary['values'][number]['value'];

/** Picks one attribute and some of its values. */
export function WhereEditor(props: {
  attributes: AttributeSummary[];
  where: Where | undefined;
  onChange: (where: Where) => void;
}): VNode {
  const { attributes, where } = props;
  const [name, setName] = useState(Object.keys(where ?? {}).at(0) ?? attributes[0].name);
  const [typed, setTyped] = useState('');
  const attribute = attributes.find((other) => other.name === name);
  const picked: Value[] = where && Object.hasOwn(where, name) ? [where[name]].flat() : [];
  const listed = (attribute?.values ?? []).toSorted((one, other) =>
    valueText(one.value).localeCompare(valueText(other.value), undefined, { numeric: true }),
  );
  const unlisted = picked.filter((value) => !listed.some((item) => item.value === value));

  const pick = (value: Value, wanted: boolean): void => {
    const values = [...picked.filter((other) => other !== value), ...(wanted ? [value] : [])];
    props.onChange({ ...where, [name]: values });
  };
  const addTyped = (event?: Event): void => {
    event?.preventDefault();
    if (typed.trim()) pick(typed.trim(), true);
    setTyped('');
  };

  return (
    <>
      <SelectField
        label="Attribute"
        choices={attributes.map((other) => [other.name, other.name])}
        value={name}
        onChange={(next) => {
          setName(next);
          props.onChange({ [next]: [] });
        }}
      />
      <fieldset class="values" aria-label="Values">
        {unlisted.map((value) => (
          <Checkbox label={valueText(value)} value onChange={() => pick(value, false)} />
        ))}
        {listed.map(({ value, count }) => (
          <Checkbox
            label={valueText(value)}
            note={formatNumber(count)}
            value={picked.includes(value)}
            onChange={(wanted) => pick(value, wanted)}
          />
        ))}
      </fieldset>
      {!attribute?.complete && (
        <form class="row bottom" onSubmit={addTyped}>
          <TextField label="Another value" value={typed} onChange={setTyped} />
          <Button disabled={!typed.trim()} onClick={addTyped}>
            Add
          </Button>
        </form>
      )}
    </>
  );
}
