import { toNumber } from '../geometry/geojson.js';
import { enforceLimit } from '../limits.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source/source.js';
import { textChunks } from '../source/text.js';
import { parseXml } from '../source/xml.js';

/** Each track or route is a feature. Waypoints count only where the file has neither. */
export async function readGpx(source: Source, reading: Reading): Promise<void> {
  reading.format = 'GPX';
  const waypoints: number[][] = [];
  let lines: number[][][] = [];
  let line: number[][] = [];
  let title: string | null = null;
  let points = 0;
  await parseXml(textChunks(source, reading), 'GPX', {
    open(name, { lon, lat }) {
      if (name === 'trkseg' || name === 'rte') lines.push((line = []));
      if (name !== 'trkpt' && name !== 'rtept' && name !== 'rpt' && name !== 'wpt') return;
      enforceLimit('vertices', ++points);
      (name === 'wpt' ? waypoints : line).push([toNumber(lon), toNumber(lat)]);
    },
    close(name, text, parent) {
      if (name === 'name' && (parent === 'trk' || parent === 'rte')) title = text;
      if (name !== 'trk' && name !== 'rte') return;
      const geometries = lines.map((coordinates) => ({ type: 'LineString', coordinates }));
      reading.add({ type: 'GeometryCollection', geometries }, { name: title });
      [lines, title] = [[], null];
    },
  });
  if (reading.features.length > 0) return;
  for (const coordinates of waypoints) reading.add({ type: 'Point', coordinates }, {});
}
