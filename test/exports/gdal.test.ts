import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeIf } from '../support/shared-data.js';
import { exported, sum, twoTours } from './drive.js';

const hasGdal = spawnSync('ogrinfo', ['--version']).status === 0;

describeIf(hasGdal, 'GDAL is not installed (Debian: gdal-bin)')('GDAL', () => {
  let folder: string;
  beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), 'curbline-gdal-'))));
  afterAll(() => rmSync(folder, { recursive: true }));

  function saved(bytes: Buffer, extension: string) {
    const path = join(folder, `tours.${extension}`);
    writeFileSync(path, bytes);
    return extension === 'zip' ? `/vsizip/${path}` : path;
  }

  it.each([
    ['geojson', {}, ['tours']],
    ['geojson', { detail: 'tour' }, ['tours']],
    ['gpx', { format: 'gpx' }, ['tracks']],
    ['gpx', { format: 'gpx', legs: true, maxPoints: 50 }, ['tracks']],
    ['kml', { format: 'kml' }, ['Truck 1', 'Truck 2']],
    ['zip', { format: 'shapefile' }, ['tours']],
  ])('finds the length of the tours in .%s with %j', (extension, options, layers) => {
    const path = saved(exported(twoTours(), options), extension);
    const lengths = layers.map((layer) => {
      const sql = `SELECT SUM(ST_Length(geometry, 1)) AS metres FROM "${layer}"`;
      const run = spawnSync('ogrinfo', ['-ro', '-q', '-dialect', 'SQLite', '-sql', sql, path]);
      expect(run.stderr.toString()).toBe('');
      return Number(/metres \(Real\) = (.+)/.exec(run.stdout.toString())![1]);
    });
    expect(sum(lengths)).toBeCloseTo(2400, 0);
  });

  it("reads the Shapefile's columns for Geotab, cut between characters", () => {
    const long = 'Ж'.repeat(200);
    const path = saved(exported(twoTours(long, long), { format: 'shapefile' }, long), 'zip');
    const { features, crs } = JSON.parse(
      execFileSync('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', path]).toString(),
    );
    const rows = features.map((feature: any) => feature.properties);
    expect(crs.properties.name).toMatch(/CRS84$/);
    expect(rows[1]).toMatchObject({
      Group: 'Ж'.repeat(15),
      Route: `1 ${'Ж'.repeat(14)}`,
      Segment: `2 ${'Ж'.repeat(126)}`,
      sourceId: '001',
      priority: 1,
      lengthM: 200,
      side: null,
      stopS: null,
    });
    expect(rows[4].Group).toMatch(/^Deadhead Ж+$/);
    expect(new Set(rows.map((row: any) => `${row.Route}/${row.Segment}`)).size).toBe(8);
  });
});
