import type { Segment, StreetNetwork, Warning } from '../../streets/network.js';
import type { Layers } from './layers.js';
import type { Selector } from './rules-schema.js';
export const hasSelectors = (selector: Selector): boolean => Object.keys(selector).length > 0;
export function selectSegments(
  network: StreetNetwork,
  selector: Selector,
  scope: { layers: Layers; warnings: Warning[]; subject: string },
): Segment[] {
  throw new Error('Not written yet.', { cause: [network, selector, scope] });
}
