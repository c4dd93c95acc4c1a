import { FileUp, Lock } from 'lucide-preact';
import type { VNode } from 'preact';
import { api } from '../../api/client.js';
import type { AttributeSummary, JobOptions } from '../../api/types.js';
import { likeliestBeatColumn } from '../../lib/beats.js';
import { unlessEmpty } from '../../lib/json.js';
import { Query } from '../../lib/query.js';
import { describeSelector } from '../../lib/rules.js';
import { network } from '../../state/network.js';
import { editOptions, setup } from '../../state/setup.js';
import { Button, FileButton } from '../../ui/button.js';
import { QueryError } from '../../ui/feedback.js';
import { SelectField } from '../../ui/fields.js';
import { Disclosure, Section } from '../../ui/layout.js';
import { PlaceItem } from '../parts.js';

const layer = new Query(() => setup.value.options.beats?.layer, api.layer);

/** With one type of truck, each beat gets a truck of its name. */
function chooseBeats(beats: JobOptions['beats']): void {
  const { fleet } = setup.value.options;
  const perBeat = beats &&
    fleet?.length === 1 && { fleet: [{ ...fleet[0], name: undefined, count: undefined }] };
  editOptions({ beats, rebalance: undefined, ...perBeat });
}

async function readBeats(file: File): Promise<void> {
  const { id, attributes, idField } = await api.createLayer(file);
  const column = likeliestBeatColumn(attributes, idField);
  if (!column) throw new Error(`${file.name} has no column that names the beats.`);
  chooseBeats({ layer: id, column });
}

export function Beats(): VNode {
  const { beats } = setup.value.options;
  const source = beats?.layer ? layer.data.value : network.data.value;
  const columns: AttributeSummary[] = source?.attributes ?? [];
  return (
    <Disclosure title="Start from today’s beats" open={beats !== undefined}>
      <SelectField
        label={beats?.layer ? 'Column that names the beat' : 'Attribute that names the beat'}
        choices={[[undefined, 'No beats'], ...columns.map(({ name }) => [name, name] as const)]}
        value={beats?.column}
        onChange={(column) => chooseBeats(column ? { ...beats, column } : undefined)}
      />
      <QueryError query={layer} />
      {beats?.layer ? (
        <Button onClick={() => chooseBeats(undefined)}>
          Remove {layer.data.value?.name ?? 'the file'}
        </Button>
      ) : (
        <FileButton icon={FileUp} onFile={readBeats}>
          Beats from zones or a table
        </FileButton>
      )}
      <p class="muted">
        Each beat gets a truck and keeps its streets. You can even them out under Tours.
      </p>
    </Disclosure>
  );
}

/** Edits made on the tours, which later plans keep to until they are removed here. */
export function KeptEdits(): VNode | null {
  const { assign = [], lock = [] } = setup.value.options;
  if (assign.length + lock.length === 0) return null;
  return (
    <Section title="Your edits">
      {assign.map(({ vehicle, ...streets }, at) => (
        <PlaceItem
          title={`Given to ${vehicle}`}
          note={describeSelector(streets)}
          position={streets.at?.[0]}
          onRemove={() => editOptions({ assign: unlessEmpty(assign.toSpliced(at, 1)) })}
        />
      ))}
      {lock.map((vehicle, at) => (
        <PlaceItem
          icon={Lock}
          title={`Lock on ${vehicle}`}
          onRemove={() => editOptions({ lock: unlessEmpty(lock.toSpliced(at, 1)) })}
        />
      ))}
    </Section>
  );
}
