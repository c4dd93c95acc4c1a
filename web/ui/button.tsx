import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { attempt } from './toast.js';

interface ButtonProps {
  kind?: 'primary' | 'plain' | 'quiet';
  icon?: LucideIcon;
  /** Names a button whose text is missing or says too little alone. */
  label?: string;
  pressed?: boolean;
  disabled?: boolean;
  /** While a returned promise is pending, the button shows a spinner and ignores presses. */
  onClick: () => unknown;
  children?: ComponentChildren;
}

export function Button({ kind = 'plain', icon: Icon, label, ...props }: ButtonProps): VNode {
  const [busy, setBusy] = useState(false);
  const press = async (): Promise<void> => {
    const result = props.onClick();
    if (!(result instanceof Promise)) return;
    setBusy(true);
    await result.finally(() => setBusy(false));
  };
  return (
    <button
      type="button"
      class={`button ${kind} ${props.children ? '' : 'icon-only'}`}
      aria-label={label}
      title={label}
      aria-pressed={props.pressed}
      aria-busy={busy}
      disabled={props.disabled}
      onClick={() => void (busy || attempt(press))}
    >
      {busy ? <span class="spinner" /> : Icon && <Icon />}
      {props.children}
    </button>
  );
}

export function FileButton({
  onFile,
  ...button
}: Omit<ButtonProps, 'onClick'> & { onFile: (file: File) => Promise<void> }): VNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          // Cleared, so that choosing the same file again is a change too.
          currentTarget.value = '';
          if (file) void attempt(() => onFile(file));
        }}
      />
    </>
  );
}
