import { ChevronRight } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { formatNumber } from '../lib/format.js';
import { Button } from './button.js';

/** A step's scrolling content, above its main action. */
export function Panel(props: { footer?: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <>
      <div class="panel-body">{props.children}</div>
      {props.footer && <div class="panel-footer">{props.footer}</div>}
    </>
  );
}

export function Section(props: {
  title: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  return (
    <section class="stack" aria-label={props.title}>
      <div class="row">
        <h2 class="grow">{props.title}</h2>
        {props.action}
      </div>
      {props.children}
    </section>
  );
}

export function Disclosure(props: {
  title: string;
  note?: string;
  open?: boolean;
  children: ComponentChildren;
}): VNode {
  // `open` only ever opens it: closing is left to the user.
  const opened = useRef(false);
  opened.current ||= props.open ?? false;
  return (
    <details class="disclosure" open={opened.current}>
      <summary>
        <ChevronRight />
        <span class="grow">{props.title}</span>
        <span class="muted">{props.note}</span>
      </summary>
      <div class="stack">{props.children}</div>
    </details>
  );
}

export function Figures({ figures }: { figures: Record<string, string> }): VNode {
  return (
    <dl class="figures">
      {Object.entries(figures).map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A list that may be thousands long, shown a part at a time. */
export function LongList<Item>(props: {
  items: readonly Item[];
  first?: number;
  children: (item: Item) => ComponentChildren;
}): VNode {
  const [shown, setShown] = useState(props.first ?? 20);
  const hidden = props.items.length - shown;
  return (
    <ul class="list">
      {props.items.slice(0, shown).map((item) => (
        <li>{props.children(item)}</li>
      ))}
      {hidden > 0 && (
        <li>
          <Button kind="quiet" onClick={() => setShown(shown + 100)}>
            Show more ({formatNumber(hidden)} left)
          </Button>
        </li>
      )}
    </ul>
  );
}

export function Facts({ facts }: { facts: [name: string, value: string][] }): VNode {
  return (
    <dl class="facts">
      {facts.map(([name, value]) => (
        <>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </>
      ))}
    </dl>
  );
}

/** A screen without a map. */
export function Page(props: { narrow?: boolean; children: ComponentChildren }): VNode {
  return (
    <main class="page">
      <div class={props.narrow ? 'narrow' : undefined}>{props.children}</div>
    </main>
  );
}
