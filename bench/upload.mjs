// The time from the start of an upload until the network is ready, and the same for a correction,
// on real PostGIS and Redis. Name files of streets/ to time others.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Installation } from '../scripts/support/curbline.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: 'string', default: '../shared' } },
});
const files = positionals.length > 0 ? positionals : ['milan.osm.pbf', 'raleigh.gpkg'];

const site = await Installation.start(1);
console.log('| File | Segments | Upload to ready, s | Correction to ready, s |');
console.log('|---|--:|--:|--:|');
for (const file of files) {
  const startedAt = performance.now();
  const id = await site.api.importNetwork(join(values.data, 'streets', file));
  const durationS = (performance.now() - startedAt) / 1000;
  const { report } = await site.api.get(`/v1/networks/${id}`);
  const { coordinates } = await site.api.get(`/v1/networks/${id}/segments/0`);
  const correctedAt = performance.now();
  await site.api.post(`/v1/networks/${id}/corrections`, { turnAt: coordinates[0] });
  await site.api.settled(`/v1/networks/${id}`);
  const correctionS = (performance.now() - correctedAt) / 1000;
  console.log(
    `| ${file} | ${report.segments} | ${durationS.toFixed(1)} | ${correctionS.toFixed(1)} |`,
  );
}
await site.stop();
