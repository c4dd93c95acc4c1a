import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { api } from '../../api/client.js';
import type { LayerView, Selector } from '../../api/types.js';
import { LAYER_KEYS, layerOf } from '../../lib/rules.js';
import { network } from '../../state/network.js';
import { Loading, Notice } from '../../ui/feedback.js';
import { WhereEditor } from './where-editor.js';

interface EditorProps {
  selector: Selector;
  onChange: (change: Selector) => void;
}

/** A filter with no value ticked yet, on the attribute that most likely tells streets apart. */
export function blankStreetFilter(): Selector | undefined {
  const { attributes, report } = network.data.value!;
  const fewValues = attributes.find(({ complete, values }) => complete && values.length > 1);
  const name = report?.fields.class ?? (fewValues ?? attributes.at(0))?.name;
  return name === undefined ? undefined : { where: { [name]: [] } };
}

/** Filters the network's streets by their attributes. */
export function StreetFilter({ selector, onChange }: EditorProps): VNode {
  const { attributes } = network.data.value!;
  return (
    <WhereEditor
      attributes={attributes}
      where={selector.where}
      onChange={(where) => onChange({ where })}
    />
  );
}

/** Filters the zones, lines or rows of the uploaded file that the selector refers to. */
export function LayerFilter({ selector, onChange }: EditorProps): VNode {
  const reference = layerOf(selector)!;
  const [layer, setLayer] = useState<LayerView | Error>();
  useEffect(() => void api.layer(reference.layer).then(setLayer, setLayer), [reference.layer]);
  if (!layer) return <Loading>Loading the file…</Loading>;
  if (layer instanceof Error) return <Notice tone="error">{layer.message}</Notice>;
  const key = LAYER_KEYS.find((name) => selector[name] === reference)!;
  return (
    <>
      <p class="muted">
        All of {layer.name} counts{layer.attributes.length > 0 && ', unless you tick values'}.
      </p>
      {layer.attributes.length > 0 && (
        <WhereEditor
          attributes={layer.attributes}
          where={reference.where}
          onChange={(where) =>
            onChange({
              [key]: {
                ...reference,
                where: Object.values(where).flat().length > 0 ? where : undefined,
              },
            })
          }
        />
      )}
    </>
  );
}
