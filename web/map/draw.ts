import { computed, effect, signal } from '@preact/signals';
import type { Feature, Geometry } from 'geojson';
import type { GeoJSONSource, MapLibreMap } from 'maplibre-gl';
import type { Position } from '../api/types.js';
import { countWhile, type Stretch } from '../lib/timeline.js';
import { comparedJobId, comparison } from '../state/comparison.js';
import { isDispatching, shift } from '../state/dispatch.js';
import { job, step } from '../state/jobs.js';
import { issues, showRepairs, streets } from '../state/network.js';
import { playbackEndS, playbackS, trails } from '../state/playback.js';
import { closed, required } from '../state/setup.js';
import { inspected, marked, tool } from '../state/tools.js';
import { chosenTour, colourBy, soleTour, stretches, summary, unserved } from '../state/tours.js';
import { zones } from '../state/zones.js';
import { coverageLines } from './dispatch-layers.js';
import { changeColour, orderColour, palette, priorityColour, truckColour } from './palette.js';
import { arrowOffset, isRepair, laneOffset, width, type SourceName } from './style.js';

type Stop = () => void;

/** A city takes a moment to appear, and half a plan must not pass for the whole. */
export const drawing = signal(false);
const LARGE_SOURCES: SourceName[] = ['streets', 'tours'];

const showsNetwork = computed(() => step.value === 'network');
const showsTours = computed(() => step.value === 'tours' && summary.value !== undefined);
const showsSetup = computed(() => !showsNetwork.value && !showsTours.value && !isDispatching.value);
const showsRoutes = computed(() => showsTours.value && !comparedJobId.value);
const drivingSide = computed(
  () => (shift.data.value?.view ?? job.data.value)?.options.drivingSide ?? 'right',
);

function feature(geometry: Geometry): Feature {
  return { type: 'Feature', geometry, properties: {} };
}

const point = (coordinates: Position): Feature => feature({ type: 'Point', coordinates });
const line = (coordinates: Position[]): Feature => feature({ type: 'LineString', coordinates });

function colourOf({ tour, serving, priority, endS }: Stretch['properties']): string {
  if (colourBy.value === 'time') return orderColour(endS / playbackEndS.value);
  if (!serving && (soleTour.value || colourBy.value === 'priority')) return palette.value.deadhead;
  if (colourBy.value === 'priority') return priorityColour(priority, summary.value!.priorities);
  return truckColour(tour);
}

/** What each source holds. Each is reckoned again when a signal that it reads changes. */
const CONTENTS: Record<SourceName, () => Feature[] | false | undefined> = {
  // Only what the style reads is copied to the map's worker.
  streets: () =>
    streets.data.value?.all.map((street) => {
      const { name, direction, mainRoad } = street.properties;
      return { ...street, properties: { name, direction, mainRoad } };
    }),
  issues: () =>
    showsNetwork.value &&
    issues.data.value?.features.filter(
      ({ properties }) => showRepairs.value || !isRepair(properties.kind),
    ),
  closed: () =>
    showsSetup.value &&
    closed.data.value?.segmentIds.flatMap((id) => streets.data.value?.all[id] ?? []),
  zones: () => !showsNetwork.value && zones.value,
  sketch: () => {
    if (!tool.value || !('corners' in tool.value)) return [];
    const { kind, corners } = tool.value;
    const outline = kind === 'zone' ? [...corners, corners[0]] : corners;
    return [...corners.map(point), ...(corners.length > 1 ? [line(outline)] : [])];
  },
  marked: () => {
    const turningFrom = tool.value?.kind === 'ban' ? tool.value.from : undefined;
    const selected = tool.value?.kind === 'select' ? tool.value.streets : [];
    return [...marked.value, ...selected, inspected.value ?? [], turningFrom ?? []].flat();
  },
  tours: () =>
    showsRoutes.value &&
    stretches.value.map((stretch) => ({
      ...stretch,
      properties: { serving: stretch.properties.serving, colour: colourOf(stretch.properties) },
    })),
  coverage: coverageLines,
  trails: () => trails.value.map((trail) => line(trail.line)),
  unserved: () =>
    showsRoutes.value &&
    chosenTour.value === undefined &&
    unserved.data.value?.features.map(({ geometry }) => feature(geometry)),
  differences: () =>
    showsTours.value &&
    comparison.data.value?.features.map(({ geometry, properties }) => ({
      ...feature(geometry),
      properties: { colour: changeColour(properties.change) },
    })),
};

function fillSource(map: MapLibreMap, name: SourceName): Stop {
  let wasEmpty = true;
  return effect(() => {
    const features = CONTENTS[name]() || [];
    if (wasEmpty && features.length === 0) return;
    wasEmpty = features.length === 0;
    if (!wasEmpty && LARGE_SOURCES.includes(name)) drawing.value = true;
    void map.getSource<GeoJSONSource>(name)!.setData({ type: 'FeatureCollection', features });
  });
}

/** Feature state recolours a city without cutting its tiles again; only what changed is touched. */
function flagRequired(map: MapLibreMap): Stop {
  let before = new Set<number>();
  return effect(() => {
    if (!showsSetup.value) return;
    const now = new Set(required.data.value?.segmentIds);
    for (const id of [...before, ...now]) {
      if (before.has(id) === now.has(id)) continue;
      map.setFeatureState({ source: 'streets', id }, { required: now.has(id) });
    }
    before = now;
  });
}

/** Stretches are in order of time, so those that lie ahead of the playback are the last ones. */
function flagAhead(map: MapLibreMap): Stop {
  return effect(() => {
    const all = stretches.value;
    let doneBefore = all.length;
    map.removeFeatureState({ source: 'tours' });
    return effect(() => {
      const timeS = playbackS.value ?? Infinity;
      const done = countWhile(all, ({ properties }) => properties.endS <= timeS);
      for (let id = Math.min(done, doneBefore); id < Math.max(done, doneBefore); id++) {
        map.setFeatureState({ source: 'tours', id }, { ahead: id >= done });
      }
      doneBefore = done;
    });
  });
}

/** Opacity hides a layer at once, where a change of visibility would cut the tiles again. */
function showLayersOfStep(map: MapLibreMap): void {
  map.setPaintProperty('one-ways', 'line-opacity', Number(showsNetwork.value));
  map.setPaintProperty('required', 'line-opacity', Number(showsSetup.value));
  map.setPaintProperty('one-way-arrows', 'icon-opacity', showsTours.value ? 0 : 0.8);
}

/** A fleet's lines must be thin to be told apart; a lone tour has to stand out from the city. */
function weighTours(map: MapLibreMap): void {
  const overview = soleTour.value ? 1.1 : undefined;
  map.setPaintProperty('service', 'line-width', width(1.5, overview));
  map.setPaintProperty('deadhead', 'line-width', width(1.1, overview));
}

function keepToDrivingSide(map: MapLibreMap): void {
  for (const layer of ['service', 'deadhead', 'trails', 'coverage']) {
    map.setPaintProperty(layer, 'line-offset', laneOffset(drivingSide.value));
  }
  map.setLayoutProperty('tour-arrows', 'icon-offset', arrowOffset(drivingSide.value));
}

/** Keeps the map in step with the console's state. */
export function drawState(map: MapLibreMap): Stop[] {
  map.on('render', () => {
    drawing.value &&= !LARGE_SOURCES.every((name) => map.isSourceLoaded(name));
  });
  return [
    ...Object.keys(CONTENTS).map((name) => fillSource(map, name as SourceName)),
    flagRequired(map),
    flagAhead(map),
    effect(() => showLayersOfStep(map)),
    effect(() => weighTours(map)),
    effect(() => keepToDrivingSide(map)),
  ];
}
