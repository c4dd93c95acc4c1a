import { signal } from '@preact/signals';
import { X } from 'lucide-preact';
import type { VNode } from 'preact';

const failure = signal<string | undefined>(undefined);

/** Runs what the user asked for. A failure stays on screen until it is dismissed or they try again. */
export async function attempt(action: () => unknown): Promise<void> {
  failure.value = undefined;
  try {
    await action();
  } catch (error) {
    failure.value = (error as Error).message;
  }
}

export function Toast(): VNode | null {
  if (!failure.value) return null;
  return (
    <div class="toast" role="alert">
      <span class="grow">{failure.value}</span>
      <button aria-label="Dismiss" onClick={() => (failure.value = undefined)}>
        <X />
      </button>
    </div>
  );
}
