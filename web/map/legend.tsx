import type { VNode } from 'preact';
import { formatCode } from '../lib/format.js';
import { comparedJobId } from '../state/comparison.js';
import { step } from '../state/jobs.js';
import { network, showRepairs } from '../state/network.js';
import { playbackEndS } from '../state/playback.js';
import { session } from '../state/session.js';
import { closed } from '../state/setup.js';
import { chosenTour, clockText, colourBy, soleTour, stretches, summary } from '../state/tours.js';
import { Segmented } from '../ui/fields.js';
import { coverageLegend } from './dispatch-layers.js';
import { changeColour, orderColour, palette, priorityColour, truckColour } from './palette.js';

type Entry = [text: string, colour: string, shape?: 'dashed' | 'dot'];

const COLOURINGS = (['truck', 'priority', 'time'] as const).map(
  (by) => [by, formatCode(by)] as const,
);

function tourEntries(): (Entry | false)[] {
  const { label, deadhead } = palette.value;
  if (colourBy.value === 'time')
    return [0, 1 / 3, 2 / 3, 1].map((share) => [
      clockText(share * playbackEndS.value),
      orderColour(share),
    ]);
  if (colourBy.value === 'truck') {
    return [
      ['Serving', soleTour.value ? truckColour(soleTour.value.tour) : label],
      ['Deadhead (driving only)', soleTour.value ? deadhead : label, 'dashed'],
    ];
  }
  const classes = summary.value!.priorities;
  const hasOthers = stretches.value.some(({ properties: step }) => step.serving && !step.priority);
  return [
    ...classes.map(({ priority }): Entry => [
      `Priority ${priority}`,
      priorityColour(priority, classes),
    ]),
    hasOthers && ['No priority', label],
    ['Deadhead', deadhead, 'dashed'],
  ];
}

function entries(): (Entry | false)[] {
  const colours = palette.value;
  if (step.value === 'dispatch') return coverageLegend();
  if (step.value === 'network') {
    return [
      ['Two-way', colours.street],
      ['One-way', colours.oneWay],
      ['Problem', colours.problem],
      showRepairs.value && ['Repaired', colours.repair, 'dot'],
    ];
  }
  if (step.value === 'tours' && comparedJobId.value) {
    return [
      ['Another truck', changeColour('moved')],
      ['Only in this plan', changeColour('added')],
      ['Only in the other', changeColour('dropped')],
    ];
  }
  if (step.value === 'tours' && summary.value) {
    return [
      ...tourEntries(),
      summary.value.unserved.length > 0 &&
        chosenTour.value === undefined && ['Not served', colours.closed],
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
      {step.value === 'tours' && summary.value && !comparedJobId.value && (
        <li>
          <Segmented
            label="Colour by"
            choices={COLOURINGS}
            value={colourBy.value}
            onChange={(by) => (colourBy.value = by)}
          />
        </li>
      )}
      {entries()
        .filter((entry) => entry !== false)
        .map(([text, colour, shape = '']) => (
          <li>
            <span class={`swatch ${shape}`} style={{ color: colour }} />
            {text}
          </li>
        ))}
      {[...credits].map((credit) => credit && <li class="muted credit">{credit}</li>)}
    </ul>
  );
}
