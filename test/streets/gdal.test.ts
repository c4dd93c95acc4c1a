import { spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../../src/common/package-file.js';

// No relative path leads out of a deleted folder, just as none leads to another drive on Windows.
test('GDAL starts from a folder that has no relative path to its files', () => {
  const script = `
    import { rmdirSync } from 'node:fs';
    import { findCrs } from '${packageFile('dist/src/streets/crs.js')}';
    const folder = ${JSON.stringify(mkdtempSync(join(tmpdir(), 'curbline-gdal-')))};
    process.chdir(folder);
    rmdirSync(folder);
    console.log((await findCrs('EPSG:25832')).label);`;
  const run = spawnSync(process.execPath, ['--input-type=module', '-e', script]);
  expect({ out: String(run.stdout), error: String(run.stderr) }).toEqual({
    out: 'EPSG:25832\n',
    error: '',
  });
});
