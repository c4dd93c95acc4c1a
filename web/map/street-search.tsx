import { Search } from 'lucide-preact';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { midpoint, type StreetIndex } from '../lib/street-index.js';
import { marked } from '../state/tools.js';
import { focusMap, showPlace } from './camera.js';

const MAX_MATCHES = 7;

/** Leaves the crosshair on the street found, so that a keyboard can go on from there. */
export function StreetSearch({ streets }: { streets: StreetIndex }): VNode {
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const open = text.trim() !== '';
  const names = useMemo(
    () => (open ? streets.searchNames(text).slice(0, MAX_MATCHES) : []),
    [streets, text],
  );

  const show = (name: string): void => {
    const found = streets.named(name);
    marked.value = found;
    showPlace(midpoint(found[Math.floor(found.length / 2)]));
    setText('');
    focusMap();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (names.length === 0) return;
    if (event.key === 'ArrowDown') setActive((active + 1) % names.length);
    else if (event.key === 'ArrowUp') setActive((active + names.length - 1) % names.length);
    else if (event.key === 'Enter') show(names[active]);
    else return;
    event.preventDefault();
  };

  return (
    <div class="floating street-search">
      <Search />
      <input
        type="search"
        role="combobox"
        list={undefined}
        aria-label="Find a street"
        aria-expanded={open}
        aria-controls="street-matches"
        aria-activedescendant={names.length > 0 ? `street-match-${active}` : undefined}
        placeholder="Find a street"
        autocomplete="off"
        value={text}
        onKeyDown={onKeyDown}
        onInput={(event) => {
          setText(event.currentTarget.value);
          setActive(0);
        }}
      />
      <ul id="street-matches" role="listbox" hidden={!open}>
        {names.map((name, at) => (
          <li
            id={`street-match-${at}`}
            role="option"
            aria-selected={at === active}
            onClick={() => show(name)}
          >
            {name}
          </li>
        ))}
        {names.length === 0 && <li class="muted">No street has that name</li>}
      </ul>
    </div>
  );
}
