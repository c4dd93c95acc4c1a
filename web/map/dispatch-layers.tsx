import type { Feature } from 'geojson';
import { Construction } from 'lucide-preact';
import type { VNode } from 'preact';
import type { Position } from '../api/types.js';
import { AGE_BANDS, ageBand, alertsOf } from '../lib/dispatch.js';
import { blocked, live, missed } from '../state/dispatch.js';
import { dark } from '../state/preferences.js';
import { palette, truckColour } from './palette.js';

/** For each of `AGE_BANDS`, and then for what is not served. */
const AGE_COLOURS = {
  light: ['#1fb866', '#0f7f9c', '#4a3fb5', '#3a1650', '#f2c27b'],
  dark: ['#7cf0a8', '#3fbcd9', '#8f88f5', '#a55cc4', '#8a6a38'],
};

const bandColour = (band: number): string => AGE_COLOURS[dark.value ? 'dark' : 'light'][band];

/** Where passes overlap, the one that has waited longest is drawn on top. */
export function coverageLines(): Feature[] | undefined {
  if (!live.data.value) return undefined;
  const { coverage, nowMs } = live.data.value;
  const aged = coverage.features
    .map(({ geometry, properties }) => ({ geometry, band: ageBand(properties.servedAt, nowMs) }))
    .sort((a, b) => a.band - b.band);
  return [
    ...aged.map(({ geometry, band }) => ({ geometry, colour: bandColour(band) })),
    ...missed.value.map(({ geometry }) => ({ geometry, colour: palette.value.closed })),
  ].map(({ geometry, colour }) => ({ type: 'Feature', geometry, properties: { colour } }));
}

export function coverageLegend(): [text: string, colour: string][] {
  return [
    ...AGE_BANDS.map(({ text }, band): [string, string] => [text, bandColour(band)]),
    ['Not yet', bandColour(AGE_BANDS.length)],
    ['Missed', palette.value.closed],
  ];
}

export const dotColour = (tour: number | null): string =>
  tour === null ? palette.value.label : truckColour(tour);

/** The trucks and the blocked streets. `placed` gives the style that puts a pin at a position. */
export function DispatchPins({ placed }: { placed: (position: Position) => object }): VNode {
  const { trucks = [], nowMs = 0 } = live.data.value ?? {};
  return (
    <>
      {blocked.value.map(({ position }) => (
        <span class="pin ban" style={{ ...placed(position) }}>
          <Construction />
        </span>
      ))}
      {trucks.map(
        (truck) =>
          truck.last && (
            <span
              class={`pin truck truck-dot ${alertsOf(truck, nowMs).length > 0 ? 'alert' : ''}`}
              style={{ ...placed(truck.last.position), background: dotColour(truck.tour) }}
            >
              {truck.tour ?? '·'}
            </span>
          ),
      )}
    </>
  );
}
