// Curbline beside pgRouting's pgr_chinesePostman on the every-arc instances: solve time against query time.
// Usage: node bench/pgrouting.mjs [--data DIR]. It needs PostgreSQL with PostGIS and pgRouting installed.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { solve } from '../dist/src/solver/solve.js';
import { startPostgres } from '../scripts/support/servers.js';
import { timedSolve } from './support/timed-solve.mjs';

/** Each side runs this many times, or until it has taken this long, and its median counts. */
const RUNS = 7;
const ENOUGH_S = 20;

const { values: flags } = parseArgs({
  options: { data: { type: 'string', default: '../shared' } },
});
const folder = join(flags.data, 'bench/every-arc');

async function medianRun(run) {
  const runs = [];
  for (let spentS = 0; runs.length < RUNS && spentS < ENOUGH_S; spentS += runs.at(-1).solveS)
    runs.push(await run());
  return runs.sort((first, second) => first.solveS - second.solveS)[runs.length >> 1];
}

async function load(client, links) {
  await client.query('DROP TABLE IF EXISTS link');
  await client.query(
    `CREATE TABLE link AS SELECT * FROM unnest($1::int[], $2::int[], $3::float8[], $4::float8[])
     WITH ORDINALITY AS link (source, target, cost, reverse_cost, id)`,
    [
      links.map(({ from }) => from + 1),
      links.map(({ to }) => to + 1),
      links.map(({ cost }) => cost),
      links.map(({ reverseCost }) => reverseCost ?? -1),
    ],
  );
}

async function query(client) {
  const startedMs = performance.now();
  const { rows } = await client.query(
    `SELECT count(DISTINCT edge) FILTER (WHERE edge > 0) AS driven
     FROM pgr_chinesePostman('SELECT id, source, target, cost, reverse_cost FROM link')`,
  );
  return { solveS: (performance.now() - startedMs) / 1000, driven: rows[0].driven };
}

/** Like the database server, a worker is a process that is already running. */
async function solveHere(instance) {
  const startedMs = performance.now();
  await solve(instance, { timeLimitS: 2 });
  return { solveS: (performance.now() - startedMs) / 1000 };
}

const postgres = await startPostgres();
const client = new pg.Client(postgres.url);
try {
  await client.connect();
  await client.query('CREATE EXTENSION pgrouting CASCADE');
  const { version } = (await client.query('SELECT pgr_version() AS version')).rows[0];
  console.log(
    `| Instance | Streets | Curbline in a new process, s | In a running one, s | Proved | pgRouting ${version}, s | Streets it left out | Ratio, new / running |`,
  );
  console.log('|---|--:|--:|--:|---|--:|--:|--:|');
  for (const file of readdirSync(folder)) {
    const instance = JSON.parse(readFileSync(join(folder, file), 'utf8'));
    const { links } = instance;
    await load(client, links);
    const ours = await medianRun(() => timedSolve(join(folder, file), 2));
    const running = await medianRun(() => solveHere(instance));
    const theirs = await medianRun(() => query(client));
    const cells = [
      basename(file, '.json'),
      links.length,
      ours.solveS.toFixed(3),
      running.solveS.toFixed(3),
      ours.optimal ? 'yes' : 'no',
      theirs.solveS.toFixed(3),
      links.length - theirs.driven,
      [ours, running].map(({ solveS }) => (theirs.solveS / solveS).toFixed(1)).join(' / '),
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
} finally {
  await client.end();
  await postgres.stop('SIGINT');
}
