// Browsers may refuse storage (private windows, a full disk). The console then forgets on reload.

export function readStored<Value>(name: string): Value | undefined {
  try {
    const text = localStorage.getItem(`curbline.${name}`);
    return text === null ? undefined : (JSON.parse(text) as Value);
  } catch {
    return undefined;
  }
}

/** `undefined` removes the entry. */
export function writeStored(name: string, value: unknown): void {
  try {
    if (value === undefined) localStorage.removeItem(`curbline.${name}`);
    else localStorage.setItem(`curbline.${name}`, JSON.stringify(value));
  } catch (error) {
    console.warn(`The browser did not store "${name}".`, error);
  }
}
