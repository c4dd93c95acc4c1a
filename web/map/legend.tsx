import type { VNode } from 'preact';
import { step } from '../state/jobs.js';
import { network, showRepairs } from '../state/network.js';
import { session } from '../state/session.js';
import { closed } from '../state/setup.js';
import { chosenTour, soleTour, summary } from '../state/tours.js';
import { palette, truckColour } from './palette.js';

type Entry = [text: string, colour: string, shape?: 'dashed' | 'dot'];

function entries(): (Entry | false)[] {
  const colours = palette.value;
  if (step.value === 'network') {
    return [
      ['Two-way', colours.street],
      ['One-way', colours.oneWay],
      ['Problem', colours.problem],
      showRepairs.value && ['Repaired', colours.repair, 'dot'],
    ];
  }
  if (step.value === 'tours' && summary.value) {
    return [
      ['Serving', soleTour.value ? truckColour(soleTour.value.tour) : colours.label],
      ['Deadhead (driving only)', soleTour.value ? colours.deadhead : colours.label, 'dashed'],
      summary.value.unserved.length > 0 &&
        chosenTour.value === undefined && ['Not served', colours.closed, 'dot'],
    ];
  }
  return [
    ['To serve', colours.required],
    ['Other streets', colours.street],
    closed.data.value !== undefined && ['Closed', colours.closed],
  ];
}

export function Legend(): VNode {
  const isOpenStreetMap = /osm|overpass/i.test(network.data.value?.report?.format ?? '');
  const credits = new Set([
    isOpenStreetMap && '© OpenStreetMap contributors',
    session.data.value?.settings.basemapAttribution,
  ]);
  return (
    <ul class="floating legend" aria-label="Legend">
      {entries()
        .filter((entry) => entry !== false)
        .map(([text, colour, shape = '']) => (
          <li>
            <span class={`swatch ${shape}`} style={{ color: colour }} />
            {text}
          </li>
        ))}
      {[...credits].map((credit) => credit && <li class="muted">{credit}</li>)}
    </ul>
  );
}
