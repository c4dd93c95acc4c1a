import { signal } from '@preact/signals';
import type { MapLibreMap } from 'maplibre-gl';
import type { Position } from '../api/types.js';
import type { Box } from '../../src/streets/geometry/geodesy.js';

/** The map on screen, once it can be drawn on. */
export const liveMap = signal<MapLibreMap | undefined>(undefined);

const STREET_ZOOM = 16;
const MOVE_MS = 450;

export function showPlace(center: Position): void {
  const map = liveMap.peek();
  map?.easeTo({ center, zoom: Math.max(map.getZoom(), STREET_ZOOM), duration: MOVE_MS });
}

/** Leaves room for what floats over the map's top and bottom edges. */
export function showBounds(bounds: Box, animate = true): void {
  const map = liveMap.peek();
  if (!map || !Number.isFinite(bounds[0])) return;
  const { clientWidth, clientHeight } = map.getContainer();
  const margin = Math.min(56, clientWidth / 16, clientHeight / 8);
  map.fitBounds(bounds, {
    padding: { top: margin, left: margin, right: margin, bottom: margin * 2.25 },
    maxZoom: STREET_ZOOM + 1,
    duration: animate ? MOVE_MS : 0,
  });
}

export function focusMap(): void {
  liveMap.peek()?.getCanvas().focus();
}
