import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { plan } from '../../src/index.js';
import { importStreets } from '../../src/streets/import-streets.js';
import { readLayer } from '../../src/streets/read-layer.js';
import { runCli } from '../support/cli-process.js';
import { BLOCK_MIF, expectBlock, unzip } from './format-samples.js';
import { codes, file, load, zip } from './support.js';

const SHAPEFILE = unzip('block.shp.zip');
const TAB = unzip('block.tab.zip');

/** Writes the files into a new folder, and gives the path of the first. */
function unpacked(files, rename = (name) => name) {
  const folder = `${file('')}-folder`;
  mkdirSync(folder);
  for (const [name, bytes] of Object.entries<any>(files))
    writeFileSync(join(folder, rename(name)), bytes);
  return join(folder, rename(Object.keys(files)[0]));
}

describe.each([
  ['Shapefile', SHAPEFILE],
  ['MapInfo TAB', TAB],
  ['MapInfo MIF', BLOCK_MIF],
])('%s', (_, files) => {
  test('is read with its sidecars, in any case', async () => {
    expectBlock(await importStreets({ localPath: unpacked(files) }));
    const shouted = (name) => name.replace(/\.(shp|dbf|tab|map|mid)$/, (end) => end.toUpperCase());
    expectBlock(await importStreets({ localPath: unpacked(files, shouted) }));
  });

  test('is read alone as an upload, whatever lies beside it', async () => {
    const refusal = { code: 'unsupported_format', message: expect.stringContaining('; zip ') };
    await expect(importStreets(unpacked(files))).rejects.toMatchObject(refusal);
    await expect(readLayer(unpacked(files))).rejects.toMatchObject(refusal);
  });
});

test('the command line reads sidecars, the .cpg too', async () => {
  const { stdout } = await runCli(['inspect', unpacked({ ...SHAPEFILE, 'block.CPG': '1251' })]);
  expect(JSON.parse(stdout)).toMatchObject({ crs: 'EPSG:25832', encoding: '1251', segments: 3 });
});

test('the library reads the sidecars of streets and of layers', async () => {
  const rules = [{ along: { layer: unpacked(TAB) } }];
  const { summary } = await plan(unpacked(SHAPEFILE), { rules });
  expect(summary.serviceM).toBeCloseTo(362.9, 0);
});

describe('MapInfo', () => {
  const mid = iconv.encode(BLOCK_MIF['block.mid'], 'windows-1252');
  const inCharset = (line) =>
    zip({ 'a.mif': BLOCK_MIF['block.mif'].replace('Charset "Neutral"\n', line), 'a.mid': mid });
  const firstName = async (...given) => (await load(given[0], given[1])).network.segments[0].name;

  test('text follows the option, then the charset, then a reported guess', async () => {
    const cyrillic = inCharset('Charset "WindowsCyrillic"\n');
    expect(await firstName(cyrillic)).toBe('MьhlenstraЯe');
    expect(await firstName(cyrillic, { encoding: 'latin1' })).toBe('Mühlenstraße');
    const guessed = await load(inCharset(''));
    expectBlock(guessed);
    expect(codes(guessed.report)).toContain('encoding_guessed');
  });

  test("a MIF's projection is followed", async () => {
    const mif = `Version 300\nCoordSys Earth Projection 8, 104, "m", 9, 0, 0.9996, 500000, 0\nColumns 0\nData\nLine 500000 0 500100 0\n`;
    expect((await load(mif)).report.bbox[0]).toBeCloseTo(9, 6);
  });

  test.each([
    [
      { ...BLOCK_MIF, 'block.mif': BLOCK_MIF['block.mif'].split('Pline')[0] },
      '2 shapes but 3 rows',
    ],
    [{ ...BLOCK_MIF, 'block.mid': '"007","Oak","B"\n' }, '3 shapes but 1 row'],
    [{ ...TAB, 'block.dat': TAB['block.dat'].subarray(0, 900) }, 'cut short'],
    [Object.fromEntries(Object.entries(TAB).slice(0, 3)), 'without its .id'],
  ])('missing parts %#', async (files, message) => {
    await expect(load(zip(files))).rejects.toThrow(message);
  });
});
