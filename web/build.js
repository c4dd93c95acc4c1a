// Bundles the console and the driver's page into dist/web: their index.html, assets named by their content, and licenses.txt.
import { build } from 'esbuild';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const WEB_DIR = dirname(fileURLToPath(import.meta.url));
const OUT_DIR = join(WEB_DIR, '../dist/web');
const MAP_WORKER = fileURLToPath(import.meta.resolve('maplibre-gl/dist/maplibre-gl-worker.mjs'));

async function bundle(entryPoints, define = {}, options = {}) {
  const { metafile } = await build({
    absWorkingDir: WEB_DIR,
    entryPoints,
    define,
    outdir: join(OUT_DIR, 'assets'),
    entryNames: '[name]-[hash]',
    loader: { '.woff2': 'file', '.svg': 'copy' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome123', 'firefox120', 'safari17.5'],
    metafile: true,
    logLevel: 'warning',
    ...options,
  });
  return metafile;
}

/** The address, relative to the page, of what was built from an entry point. */
function assetOf({ outputs }, entry) {
  const output = Object.keys(outputs).find((path) =>
    (outputs[path].entryPoint ?? Object.keys(outputs[path].inputs)[0])?.endsWith(entry),
  );
  return `assets/${basename(output)}`;
}

/** Fills in a page's assets, and gives their addresses. */
function writePage(path, built) {
  const assets = [];
  const html = readFileSync(join(WEB_DIR, path), 'utf8').replace(/\{\{(.+?)\}\}/g, (_, entry) => {
    assets.push(assetOf(built, entry));
    return assets.at(-1);
  });
  mkdirSync(dirname(join(OUT_DIR, path)), { recursive: true });
  writeFileSync(join(OUT_DIR, path), html);
  return assets;
}

function findPackage(name, fromDir) {
  const dir = join(fromDir, 'node_modules', name);
  return existsSync(dir) ? dir : findPackage(name, dirname(fromDir));
}

/** The folders of all bundled packages. MapLibre comes prebuilt: its source map names what it holds. */
function bundledPackages(inputs) {
  const dirs = new Set();
  for (const input of inputs) {
    const file = join(WEB_DIR, input);
    const dir = file.match(/^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/)?.[0];
    if (!dir) continue;
    dirs.add(dir);
    if (!/maplibre-gl.*\.mjs$/.test(file)) continue;
    for (const source of JSON.parse(readFileSync(`${file}.map`, 'utf8')).sources) {
      const name = source.match(/.*node_modules\/((@[^/]+\/)?[^/]+)/)?.[1];
      if (name) dirs.add(findPackage(name, dir));
    }
  }
  return [...dirs];
}

function licenceNotice(dir) {
  const { name, version, license } = JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'));
  const files = readdirSync(dir).filter((file) => /^licen[cs]e/i.test(file));
  const texts = files.map((file) => readFileSync(join(dir, file), 'utf8'));
  // A few packages keep their licence at the end of their README.
  const text =
    texts.join('\n') ||
    readFileSync(join(dir, 'README.md'), 'utf8').match(/^#+ Licen[cs]e[^]+/im)?.[0];
  if (!text) throw new Error(`${name} is bundled into the console, but has no licence text.`);
  return `${name} ${version} (${license})\n\n${text.trim()}\n`;
}

rmSync(OUT_DIR, { recursive: true, force: true });
const worker = await bundle([MAP_WORKER]);
const page = await bundle(['main.tsx', 'styles/main.css', 'shell/logo.svg'], {
  MAP_WORKER_URL: JSON.stringify(assetOf(worker, basename(MAP_WORKER))),
});
writePage('index.html', page);

const cab = await bundle(['cab/main.tsx', 'cab/cab.css', 'shell/logo.svg']);
const cabFiles = ['./', ...writePage('cab/index.html', cab).map((asset) => `../${asset}`)];
// A service worker keeps its name, and serves only the pages in its own folder.
await bundle(
  ['cab/service-worker.ts'],
  { PAGE_FILES: JSON.stringify(cabFiles) },
  { outdir: join(OUT_DIR, 'cab'), entryNames: '[name]', format: 'iife' },
);

const notices = bundledPackages(
  Object.keys({ ...worker.inputs, ...page.inputs, ...cab.inputs }),
).map(licenceNotice);
writeFileSync(
  join(OUT_DIR, 'licenses.txt'),
  ['The Curbline console includes the software and fonts below.\n', ...notices.sort()].join(
    `\n${'='.repeat(80)}\n\n`,
  ),
);
