import {
  ArrowUp,
  ArrowUpLeft,
  ArrowUpRight,
  ChevronLeft,
  ChevronRight,
  CornerUpLeft,
  CornerUpRight,
  Flag,
  Fuel,
  Hourglass,
  RotateCcw,
  Undo2,
  Warehouse,
  type LucideIcon,
} from 'lucide-preact';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Direction } from '../../api/types.js';
import { formatNumber } from '../../lib/format.js';
import { countWhile } from '../../lib/timeline.js';
import { showPlace } from '../../map/camera.js';
import { playbackS } from '../../state/playback.js';
import { lengthText } from '../../state/preferences.js';
import { clockText, directions } from '../../state/tours.js';
import { Button } from '../../ui/button.js';
import { Loading, QueryError } from '../../ui/feedback.js';
import { Section } from '../../ui/layout.js';

/** One truck can have tens of thousands of turns. */
const PAGE_SIZE = 50;

const TYPE_ICONS: Partial<Record<Direction['type'], LucideIcon>> = {
  depart: Warehouse,
  arrive: Flag,
  refill: Fuel,
  wait: Hourglass,
  roundabout: RotateCcw,
};
const TURN_ICONS: Record<NonNullable<Direction['modifier']>, LucideIcon> = {
  straight: ArrowUp,
  'slight left': ArrowUpLeft,
  left: CornerUpLeft,
  'sharp left': CornerUpLeft,
  'slight right': ArrowUpRight,
  right: CornerUpRight,
  'sharp right': CornerUpRight,
  uturn: Undo2,
};

function Turn({ direction, current }: { direction: Direction; current: boolean }): VNode {
  const { type, modifier, text, action, notice, lengthM, startS, location } = direction;
  const Icon = TYPE_ICONS[type] ?? TURN_ICONS[modifier ?? 'straight'];
  const work = notice ?? (action === 'service' ? 'Serving' : 'Deadhead');
  const show = (): void => {
    playbackS.value = startS;
    showPlace(location);
  };
  return (
    <button class={`item direction ${action}`} aria-current={current} onClick={show}>
      <Icon />
      <span class="grow">
        {text}
        <span class="block muted">
          {direction.stepCount > 0 ? `${lengthText(lengthM)} · ${work}` : notice}
        </span>
      </span>
      <span class="muted number">{clockText(startS)}</span>
    </button>
  );
}

/** Follows the playback, and moves it to a turn that is pressed. */
export function TurnList(): VNode {
  const all = directions.data.value ?? [];
  const current = useComputed(() => {
    const timeS = playbackS.value ?? -1;
    return countWhile(directions.data.value ?? [], ({ startS }) => startS <= timeS) - 1;
  }).value;
  const [first, setFirst] = useState(0);
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => setFirst(Math.max(0, current - (current % PAGE_SIZE))), [current, all.length]);
  useEffect(
    () =>
      void list.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' }),
    [current, first],
  );

  const end = Math.min(all.length, first + PAGE_SIZE);
  const pager = all.length > PAGE_SIZE && (
    <>
      <span class="muted number">
        {formatNumber(first + 1)}–{formatNumber(end)} of {formatNumber(all.length)}
      </span>
      <Button
        kind="quiet"
        icon={ChevronLeft}
        label="Earlier turns"
        disabled={first === 0}
        onClick={() => setFirst(first - PAGE_SIZE)}
      />
      <Button
        kind="quiet"
        icon={ChevronRight}
        label="Later turns"
        disabled={end === all.length}
        onClick={() => setFirst(end)}
      />
    </>
  );
  return (
    <Section title="Turn list" action={pager}>
      {directions.loading.value && <Loading>Loading turns…</Loading>}
      <QueryError query={directions} />
      <ol class="list turns" ref={list} key={first}>
        {all.slice(first, end).map((direction, at) => (
          <li>
            <Turn direction={direction} current={first + at === current} />
          </li>
        ))}
      </ol>
    </Section>
  );
}
