import { computed, effect } from '@preact/signals';
import { MapLibreMap, ScaleControl, setWorkerUrl, type Point } from 'maplibre-gl';
import type { Position, Street } from '../api/types.js';
import { distanceM } from '../../src/streets/geometry/geodesy.js';
import { network, streets } from '../state/network.js';
import { dark, units } from '../state/preferences.js';
import { session } from '../state/session.js';
import { aimsAtStreets, applyTool, marked, tool } from '../state/tools.js';
import { liveMap, showBounds } from './camera.js';
import { drawState } from './draw.js';
import type { Palette } from './palette.js';
import { addArrowImage, mapStyle } from './style.js';

/** Set by the build, which names the worker's file by its content. */
declare const MAP_WORKER_URL: string;
setWorkerUrl(new URL(MAP_WORKER_URL, document.baseURI).href);

const REACH_PX = 12;
const ARROW_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function streetAt(map: MapLibreMap, { x, y }: Point): Street | undefined {
  const position = map.unproject([x, y]).toArray();
  const reachM = distanceM(position, map.unproject([x, y + REACH_PX]).toArray());
  return streets.data.value?.nearest(position, reachM);
}

function press(map: MapLibreMap, point: Point): void {
  const isNear = (other: Position): boolean => map.project(other).dist(point) < REACH_PX;
  applyTool(map.unproject(point).toArray(), streetAt(map, point), isNear);
}

function aim(map: MapLibreMap, point: Point): void {
  if (!aimsAtStreets(tool.value)) return;
  const street = streetAt(map, point);
  if (street !== marked.value.at(0)) marked.value = street ? [street] : [];
}

/** MapLibre's own keys move too far to aim with, and have none for a click. */
function onKey(map: MapLibreMap, event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const centre = map.project(map.getCenter());
  if (event.key in ARROW_KEYS) {
    const stepPx = event.shiftKey ? 120 : 20;
    const [right, down] = ARROW_KEYS[event.key];
    map.panBy([right * stepPx, down * stepPx], { animate: false });
    aim(map, centre);
  } else if (event.key === 'Enter' || event.key === ' ') press(map, centre);
  else if (event.key === '+' || event.key === '=') map.zoomIn();
  else if (event.key === '-') map.zoomOut();
  else return;
  event.preventDefault();
}

function addBasemap(map: MapLibreMap): void {
  const url = session.data.value?.settings.basemapUrl;
  if (!url) return;
  const source = { type: 'raster' as const, tiles: [url], tileSize: 256, maxzoom: 19 };
  const paint = {
    'raster-opacity': 0.55,
    'raster-saturation': -0.7,
    'raster-brightness-max': dark.value ? 0.3 : 1,
  };
  map.addLayer({ id: 'basemap', type: 'raster', source, paint }, 'zone-fill');
}

/** Shows each network whole. A new version leaves the view alone, unless it lies elsewhere. */
function followNetwork(map: MapLibreMap): () => void {
  const extent = computed(() => `${network.data.value?.id} ${network.data.value?.bbox?.join()}`);
  let shownId: string | undefined;
  return effect(() => {
    void extent.value;
    const { id, bbox } = network.data.peek() ?? {};
    if (!bbox) return;
    if (id !== shownId || !map.getBounds().intersects(bbox)) showBounds(bbox, false);
    shownId = id;
  });
}

/** Throws where the browser has no WebGL. Returns how to remove the map. */
export function createMap(container: HTMLElement, colours: Palette): () => void {
  const map = new MapLibreMap({
    container,
    style: mapStyle(colours),
    // MapLibre would show the basemap's credit as HTML; the legend shows it as text.
    attributionControl: false,
    dragRotate: false,
    touchPitch: false,
    keyboard: false,
    doubleClickZoom: false,
    renderWorldCopies: false,
    maxZoom: 19.5,
    fadeDuration: 0,
  });
  map.touchZoomRotate.disableRotation();
  const scale = new ScaleControl();
  map.addControl(scale, 'top-left');
  map.on('click', ({ point }) => press(map, point));
  map.on('mousemove', ({ point }) => aim(map, point));
  map.getCanvas().addEventListener('keydown', (event) => onKey(map, event));

  const stops: (() => void)[] = [
    effect(() => scale.setUnit(units.value === 'us' ? 'imperial' : 'metric')),
  ];
  map.once('style.load', () => {
    addArrowImage(map, colours);
    addBasemap(map);
    liveMap.value = map;
    stops.push(...drawState(map), followNetwork(map));
  });
  return () => {
    stops.forEach((stop) => stop());
    liveMap.value = undefined;
    map.remove();
  };
}
