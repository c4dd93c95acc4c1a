// Installs Curbline outside the checkout, as a user who is not root, and uses it as the docs say.
//   --git      from a local git URL of the last commit, rather than from an `npm pack` tarball
//   --global   with `npm install --global`, rather than into a project
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Client, fromRoot } from './support/curbline.js';
import { Daemon, environmentWith, insteadOfRoot, scratchFolder } from './support/processes.js';

const TOWN = 'node_modules/curbline/examples/sample-town.geojson';

const PROGRAM = `
import { extend, InputError, plan, solve, type Plan } from 'curbline';

const planned: Plan = await plan('${TOWN}', { job: { timeLimitS: 1 } });
const { cost } = await solve({ links: [{ from: 0, to: 1, cost: 5, reverseCost: 7, either: 1 }] });
const { extension } = await extend({ directed: true, multigraph: true, vertices: 2, arcs: [[0, 1]] });
// @ts-expect-error This compiles only if the types are real, and not \`any\`.
const refusal = await plan('${TOWN}', { job: { timeLimitS: 'soon' } }).catch((error) => error);
console.log(JSON.stringify([planned.tours.length, cost, extension, refusal instanceof InputError]));
`;

const { values: flags } = parseArgs({
  options: { git: { type: 'boolean' }, global: { type: 'boolean' } },
});
const user = insteadOfRoot('nobody');
const home = scratchFolder(user);
/** The folder that holds node_modules. */
const project = join(home, flags.global ? 'lib' : '');
const curbline = join(home, flags.global ? 'bin' : 'node_modules/.bin', 'curbline');

// `npm run` passes on settings that point into the checkout and into its owner's home.
const OF_THE_CHECKOUT = /^(npm_(?!config_registry)|INIT_CWD$)/;
const inherited = Object.entries(environmentWith({ HOME: home, SCARF_ANALYTICS: 'false' }));
const env = Object.fromEntries(inherited.filter(([name]) => !OF_THE_CHECKOUT.test(name)));

function run(command, args, options) {
  return execFileSync(command, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 2],
    ...options,
  });
}

function asUser(command, args, cwd = project) {
  return run(command, args, { ...user, env, cwd });
}

function packTarball() {
  const packed = run('npm', ['pack', '--json', '--pack-destination', home], { cwd: fromRoot('') });
  return join(home, JSON.parse(packed)[0].filename);
}

/** A copy, since the user may have no right to read the checkout. */
function copyRepository() {
  run('git', ['bundle', 'create', '-q', join(home, 'bundle'), 'HEAD'], { cwd: fromRoot('') });
  asUser('git', ['-c', 'advice.detachedHead=false', 'clone', '-q', 'bundle', 'repository'], home);
  return `git+file://${join(home, 'repository')}`;
}

function install() {
  const source = flags.git ? copyRepository() : packTarball();
  asUser('npm', ['init', '--yes'], home);
  const place = flags.global ? ['--global', '--install-links', '--prefix', home] : [];
  const quiet = ['--no-audit', '--no-fund', '--no-update-notifier'];
  asUser('npm', ['install', ...place, ...quiet, source], home);
}

function checkPlan() {
  assertClosedTour(JSON.parse(asUser(curbline, ['plan', TOWN, '--time-limit', '1'])));
}

function checkLibrary() {
  writeFileSync(join(project, 'program.mts'), PROGRAM);
  const compiler = fromRoot('node_modules/typescript/bin/tsc');
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2023'];
  run(process.execPath, [compiler, ...options, 'program.mts'], { cwd: project, stdio: 'inherit' });
  assert.deepEqual(JSON.parse(asUser(process.execPath, ['program.mjs'])), [1, 12, [[1, 0]], true]);
}

async function checkServe() {
  const ready = /curl -H "Authorization: Bearer (\S+)" .* (http:\S+)\n/;
  const server = new Daemon(curbline, ['serve', '--port', '0'], { ...user, env, cwd: home, ready });
  const [, key, tourUrl] = await server.start();
  assertClosedTour(await new Client(tourUrl, key).get(''));
  for (const path of ['/', '/docs']) await checkPage(new URL(path, tourUrl));
  assert.equal(await server.stop(), 0);
}

/** The page comes, and so do its scripts, styles and icons. */
async function checkPage(url) {
  const html = await (await fetch(url)).text();
  const links = [...html.matchAll(/<(?:script|link)\b[^>]*?(?:src|href)=["']([^"':]+)["']/g)];
  assert.ok(links.length > 0, `${url} loads no file`);
  for (const [, link] of links) {
    const response = await fetch(new URL(link, url));
    assert.equal(response.status, 200, link);
    await response.arrayBuffer();
  }
}

function assertClosedTour({ features }) {
  assert.ok(features.length > 50);
  assert.deepEqual(
    features.at(-1).geometry.coordinates.at(-1),
    features[0].geometry.coordinates[0],
  );
}

for (const step of [install, checkPlan, checkLibrary, checkServe]) {
  await step();
  console.log(`ok ${step.name}`);
}
