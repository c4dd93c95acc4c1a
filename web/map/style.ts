import type {
  ExpressionSpecification as Expression,
  LayerSpecification,
  LineLayerSpecification,
  MapLibreMap,
  StyleSpecification,
  SymbolLayerSpecification,
} from 'maplibre-gl';
import type { RepairKind } from '../api/types.js';
import type { Palette } from './palette.js';

const SOURCES = [
  'streets',
  'issues',
  'closed',
  'zones',
  'sketch',
  'marked',
  'tours',
  'trails',
  'unserved',
  'differences',
  'coverage',
] as const;
export type SourceName = (typeof SOURCES)[number];

/** Issues of these kinds were mended by the import. All other kinds need a planner's eye. */
const REPAIR_KINDS: RepairKind[] = [
  'gap_closed',
  't_junction',
  'crossing_joined',
  'duplicate_merged',
];

export function isRepair(kind: string): boolean {
  return REPAIR_KINDS.includes(kind as RepairKind);
}

const NAMES_ZOOM = 15;
const IS_POINT: Expression = ['==', ['geometry-type'], 'Point'];
const IS_ONE_WAY: Expression = ['!=', ['get', 'direction'], 'both'];
const IS_REPAIR: Expression = ['in', ['get', 'kind'], ['literal', REPAIR_KINDS]];

/** Pixels that grow with the zoom, as a street does. `scale` 1 is a plain street. */
export function width(scale: number, overviewPx = 0.5): Expression {
  return [
    'interpolate',
    ['exponential', 1.4],
    ['zoom'],
    10,
    overviewPx * scale,
    14,
    1.55 * scale,
    18,
    5 * scale,
  ];
}

/** Moves a tour to its own side of the street, so that both directions show. */
export function laneOffset(drivingSide: 'left' | 'right'): Expression {
  const sign = drivingSide === 'left' ? -1 : 1;
  return ['interpolate', ['exponential', 1.4], ['zoom'], 12, 0, 14, 1.4 * sign, 18, 6 * sign];
}

function flag(name: string): Expression {
  return ['boolean', ['feature-state', name], false];
}

function line(
  id: string,
  source: SourceName,
  paint: LineLayerSpecification['paint'],
  filter: Expression | true = true,
): LayerSpecification {
  // Round ends cost vertices, and only show close up.
  const closeUp = (far: string): Expression => ['step', ['zoom'], far, 13, 'round'];
  const layout = {
    'line-join': closeUp('bevel'),
    'line-cap': paint?.['line-dasharray'] ? ('butt' as const) : closeUp('butt'),
  };
  return { id, type: 'line', source, filter, layout, paint };
}

function dots(
  id: string,
  source: SourceName,
  colour: string | Expression,
  outline: string,
): LayerSpecification {
  return {
    id,
    type: 'circle',
    source,
    filter: IS_POINT,
    paint: {
      'circle-color': colour,
      'circle-radius': ['interpolate', ['linear'], ['zoom'], 10, 2.5, 16, 6],
      'circle-stroke-color': outline,
      'circle-stroke-width': 1,
    },
  };
}

function arrows(
  id: string,
  source: SourceName,
  layout: SymbolLayerSpecification['layout'],
): SymbolLayerSpecification {
  return {
    id,
    type: 'symbol',
    source,
    minzoom: 13,
    layout: {
      'symbol-placement': 'line-center',
      'icon-image': 'arrow',
      'icon-size': ['interpolate', ['linear'], ['zoom'], 14, 0.7, 18, 1.4],
      'icon-padding': 8,
      // Arrows thin themselves out in an overview, but never give way to street names.
      'icon-allow-overlap': ['step', ['zoom'], false, NAMES_ZOOM, true],
      ...layout,
    },
  };
}

/** Arrows follow `laneOffset`, which an icon takes in units of its own size. */
export function arrowOffset(drivingSide: 'left' | 'right'): Expression {
  const sign = drivingSide === 'left' ? -1 : 1;
  return [
    'interpolate',
    ['linear'],
    ['zoom'],
    14,
    ['literal', [0, 2 * sign]],
    18,
    ['literal', [0, 4.3 * sign]],
  ];
}

function streetLayers(colours: Palette): LayerSpecification[] {
  const issueColour: Expression = ['case', IS_REPAIR, colours.repair, colours.problem];
  return [
    {
      id: 'zone-fill',
      type: 'fill',
      source: 'zones',
      filter: ['has', 'drawn'],
      paint: { 'fill-color': colours.required, 'fill-opacity': 0.06 },
    },
    line('zones', 'zones', { 'line-color': colours.label, 'line-dasharray': [3, 2] }),
    line('marked', 'marked', { 'line-color': colours.highlight, 'line-width': width(6) }),
    line('streets', 'streets', { 'line-color': colours.street, 'line-width': width(1) }),
    line(
      'main-roads',
      'streets',
      { 'line-color': colours.mainRoad, 'line-width': width(2.2, 0.7) },
      ['get', 'mainRoad'],
    ),
    line(
      'one-ways',
      'streets',
      { 'line-color': colours.oneWay, 'line-width': width(1.1) },
      IS_ONE_WAY,
    ),
    line('required', 'streets', {
      'line-color': ['case', flag('required'), colours.required, 'transparent'],
      'line-width': width(1.4),
    }),
    line('issue-lines', 'issues', { 'line-color': issueColour, 'line-width': width(2.2) }),
    {
      ...arrows('one-way-arrows', 'streets', {
        'icon-rotate': ['case', ['==', ['get', 'direction'], 'backward'], 180, 0],
      }),
      filter: IS_ONE_WAY,
    },
    dots('issue-points', 'issues', issueColour, colours.ground),
  ];
}

function tourLayers(colours: Palette): LayerSpecification[] {
  const shade: Expression = ['case', flag('ahead'), 0.16, 1];
  const paint = { 'line-color': ['get', 'colour'] as Expression, 'line-opacity': shade };
  return [
    line('deadhead', 'tours', { ...paint, 'line-dasharray': [2, 1.5] }, ['!', ['get', 'serving']]),
    line('service', 'tours', paint, ['get', 'serving']),
    line('trails', 'trails', { 'line-color': colours.ink, 'line-width': width(2) }),
    {
      ...arrows('tour-arrows', 'tours', { 'symbol-placement': 'line', 'symbol-spacing': 90 }),
      paint: { 'icon-opacity': shade },
    },
    line('unserved', 'unserved', { 'line-color': colours.closed, 'line-width': width(0.9, 0.6) }),
    line('coverage', 'coverage', { 'line-color': ['get', 'colour'], 'line-width': width(1.5) }),
    line('differences', 'differences', {
      'line-color': ['get', 'colour'],
      'line-width': width(2.4, 1),
    }),
  ];
}

/** With no `glyphs` address, MapLibre draws street names from the page's own fonts. */
export function mapStyle(colours: Palette): StyleSpecification {
  const data = { type: 'FeatureCollection' as const, features: [] };
  return {
    version: 8,
    transition: { duration: 0 },
    sources: Object.fromEntries(
      SOURCES.map((name) => [name, { type: 'geojson', data, maxzoom: 16, buffer: 32 }]),
    ),
    layers: [
      { id: 'ground', type: 'background', paint: { 'background-color': colours.ground } },
      ...streetLayers(colours),
      ...tourLayers(colours),
      line('closed', 'closed', { 'line-color': colours.closed, 'line-width': width(2.6) }),
      line('sketch', 'sketch', { 'line-color': colours.ink, 'line-width': 2 }),
      dots('corners', 'sketch', colours.ink, colours.ground),
      {
        id: 'names',
        type: 'symbol',
        source: 'streets',
        minzoom: NAMES_ZOOM,
        layout: {
          'symbol-placement': 'line-center',
          'text-field': ['get', 'name'],
          'text-font': ['Inter Variable'],
          'text-size': 11.5,
          'text-offset': [0, -1.25],
          'text-padding': 8,
        },
        paint: {
          'text-color': colours.label,
          'text-halo-color': colours.ground,
          'text-halo-width': 1.5,
        },
      },
    ],
  };
}

/** Draws the arrowhead, so that the style needs no sprite. */
export function addArrowImage(map: MapLibreMap, colours: Palette): void {
  const size = 28;
  const pen = new OffscreenCanvas(size, size).getContext('2d')!;
  const head = new Path2D('M6 5 23 14 6 23 10 14Z');
  Object.assign(pen, {
    fillStyle: colours.ink,
    strokeStyle: colours.ground,
    lineWidth: 4,
    lineJoin: 'round',
  });
  pen.stroke(head);
  pen.fill(head);
  map.addImage('arrow', pen.getImageData(0, 0, size, size), { pixelRatio: 2 });
}
