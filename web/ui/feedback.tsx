import { CircleAlert, Info, TriangleAlert, type LucideIcon } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { formatCode } from '../lib/format.js';
import type { Query } from '../lib/query.js';
import { Button } from './button.js';

const NOTICE_ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

export function Notice(props: {
  tone: keyof typeof NOTICE_ICONS;
  action?: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  const Icon = NOTICE_ICONS[props.tone];
  return (
    <div class={`notice ${props.tone}`} role={props.tone === 'error' ? 'alert' : undefined}>
      <Icon />
      <div class="grow">{props.children}</div>
      {props.action}
    </div>
  );
}

export function Loading({ children }: { children: ComponentChildren }): VNode {
  return (
    <div class="loading" role="status">
      <span class="spinner" />
      {children}
    </div>
  );
}

export function Empty(props: {
  icon: LucideIcon;
  title: string;
  children: ComponentChildren;
}): VNode {
  return (
    <div class="empty">
      <props.icon />
      <h2>{props.title}</h2>
      <p>{props.children}</p>
    </div>
  );
}

type Failing = Pick<Query<unknown, unknown>, 'error' | 'reload'>;

/** Shows nothing while the query is well. */
export function QueryError({ query }: { query: Failing }): VNode | null {
  const error = query.error.value;
  if (!error) return null;
  return (
    <Notice tone="error" action={<Button onClick={query.reload}>Try again</Button>}>
      {error.message}
    </Notice>
  );
}

export function Badge({ status }: { status: string }): VNode {
  return (
    <span class={`badge ${status}`}>{status === 'succeeded' ? 'Done' : formatCode(status)}</span>
  );
}

export function UploadProgress({ fileName, share }: { fileName: string; share: number }): VNode {
  return (
    <label class="stack">
      <span>Sending {fileName}…</span>
      <progress value={share} />
    </label>
  );
}
