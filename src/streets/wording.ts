/** A value from a user's file, cut short and on one line, for use in a message. */
export function quote(value: string | number | boolean | null): string {
  const text = String(value ?? '');
  return JSON.stringify(
    text.length > 60 ? `${text.slice(0, 57).replace(/\p{Cs}$/u, '')}...` : text,
  );
}

export function quoteList(values: (string | number | boolean | null)[], shown = 40): string {
  const rest = values.length > shown ? ` and ${values.length - shown} more` : '';
  return values.slice(0, shown).map(quote).join(', ') + rest;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function spokenLength(lengthM: number): string {
  return lengthM < 1000 ? `${Math.round(lengthM)} m` : `${(lengthM / 1000).toFixed(1)} km`;
}
