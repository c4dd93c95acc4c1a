import { Ban, Construction, Flag, Fuel, Truck, Warehouse, type LucideIcon } from 'lucide-preact';
import type { MapLibreMap } from 'maplibre-gl';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { JobOptions, Position } from '../api/types.js';
import { closuresOf } from '../lib/rules.js';
import { job, step } from '../state/jobs.js';
import { trails } from '../state/playback.js';
import { setup } from '../state/setup.js';
import { shownTours, summary, tours } from '../state/tours.js';
import { DispatchPins } from './dispatch-layers.js';
import { truckColour } from './palette.js';

type Pin = [kind: 'place' | 'refill' | 'ban', icon: LucideIcon, position: Position];

function pinsAt(
  kind: Pin[0],
  icon: LucideIcon,
  places: (Position | 'anywhere' | undefined)[],
): Pin[] {
  const positions = places.filter((place) => Array.isArray(place));
  const distinct = new Map(positions.map((position) => [position.join(), position]));
  return [...distinct.values()].map((position) => [kind, icon, position]);
}

function setupPins(options: JobOptions): Pin[] {
  const { depot, end, fleet = [], refills = [], turns } = options;
  return [
    ...pinsAt(
      'ban',
      Construction,
      closuresOf(options).flatMap(({ at }) => at ?? []),
    ),
    ...pinsAt('ban', Ban, turns?.banned?.map(({ via }) => via) ?? []),
    ...pinsAt('refill', Fuel, refills),
    ...pinsAt('place', Flag, [end, ...fleet.map((kind) => kind.end)]),
    ...pinsAt('place', Warehouse, [depot, ...fleet.map((kind) => kind.depot)]),
  ];
}

function tourPins(): Pin[] {
  const starts = shownTours.value.map((steps) => steps[0].coordinates[0]);
  return [
    ...pinsAt('refill', Fuel, tours.data.value?.refills ?? []),
    ...pinsAt('place', job.data.value?.replan ? Truck : Warehouse, starts),
  ];
}

/** Depots, refill sites, closures, banned turns and moving trucks. The panels list them all in words. */
export function Pins({ map }: { map: MapLibreMap }): VNode {
  const [, setMoves] = useState(0);
  useEffect(() => {
    const subscription = map.on('move', () => setMoves((moves) => moves + 1));
    return () => subscription.unsubscribe();
  }, [map]);
  const placed = (position: Position): { transform: string } => {
    const { x, y } = map.project(position);
    return { transform: `translate(${x}px, ${y}px)` };
  };
  const pins =
    step.value === 'tours' && summary.value ? tourPins() : setupPins(setup.value.options);
  return (
    <div aria-hidden="true">
      <DispatchPins placed={placed} />
      {step.value !== 'network' &&
        step.value !== 'dispatch' &&
        pins.map(([kind, Icon, position]) => (
          <span class={`pin ${kind}`} style={placed(position)}>
            <Icon />
          </span>
        ))}
      {trails.value.map(({ tour, line }) => (
        <span
          class="pin truck truck-dot"
          style={{ ...placed(line.at(-1)!), background: truckColour(tour) }}
        >
          {tour}
        </span>
      ))}
    </div>
  );
}
