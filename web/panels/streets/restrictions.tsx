import { Ban, Construction } from 'lucide-preact';
import type { VNode } from 'preact';
import type { BannedTurn, Selector } from '../../api/types.js';
import { sameJson, unlessEmpty } from '../../lib/json.js';
import { closuresOf, describeSelector, isClicked, streetName } from '../../lib/rules.js';
import { streets } from '../../state/network.js';
import { closed, editOptions, editTurns, setup } from '../../state/setup.js';
import { QueryError } from '../../ui/feedback.js';
import { Section } from '../../ui/layout.js';
import { PlaceItem, ToolButton, Warnings } from '../parts.js';

function nameOf(street: BannedTurn['from']): string {
  if (!Array.isArray(street)) return `Street ${street}`;
  return streetName(streets.data.value?.nearest(street)?.properties);
}

function describeClosure(closure: Selector): string {
  return isClicked(closure) && closure.at.length === 1
    ? nameOf(closure.at[0])
    : describeSelector(closure);
}

function describeTurn({ from, to }: BannedTurn): string {
  return sameJson(from, to) ? `U-turn on ${nameOf(from)}` : `${nameOf(from)} → ${nameOf(to)}`;
}

export function Restrictions(): VNode {
  const closures = closuresOf(setup.value.options);
  const banned = setup.value.options.turns?.banned ?? [];
  return (
    <Section title="Closures and banned turns">
      <div class="pair">
        <ToolButton icon={Construction} tool={{ kind: 'close' }}>
          Close a street
        </ToolButton>
        <ToolButton icon={Ban} tool={{ kind: 'ban' }}>
          Ban a turn
        </ToolButton>
      </div>
      <div>
        {closures.map((closure, at) => (
          <PlaceItem
            icon={Construction}
            title={describeClosure(closure)}
            note="Closed"
            position={closure.at?.[0]}
            onRemove={() => editOptions({ closures: unlessEmpty(closures.toSpliced(at, 1)) })}
          />
        ))}
        {banned.map((turn, at) => (
          <PlaceItem
            icon={Ban}
            title={describeTurn(turn)}
            note="Banned turn"
            position={turn.via}
            onRemove={() => editTurns({ banned: unlessEmpty(banned.toSpliced(at, 1)) })}
          />
        ))}
      </div>
      <QueryError query={closed} />
      <Warnings warnings={closed.data.value?.warnings} />
    </Section>
  );
}
