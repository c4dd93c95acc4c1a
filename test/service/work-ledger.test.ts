import { randomUUID } from 'node:crypto';
import { loadConfig } from '../../src/platform/config.js';
import { Extension } from '../../src/api/storage/tables/extension.js';
import { openDatabase, type OpenDatabase } from '../../src/platform/database/open-database.js';
import { WorkLedger } from '../../src/api/storage/work-ledger.js';
import { WorkTable } from '../../src/api/storage/work-table.js';
import { Service } from '../support/service.js';

const FAILURE = { code: 'crashed', message: 'It crashed.' };
const POLICY = { maxFailures: 5, delayS: () => 0 };

let service: Service;
let database: OpenDatabase;
let ledger: WorkLedger<Extension>;

beforeAll(async () => {
  service = await Service.create();
  database = await openDatabase(loadConfig({}, service.settings), [Extension]);
  // Each lease has run out as soon as it is given.
  ledger = new WorkLedger(
    new WorkTable(database.dataSource.manager, Extension, 'extension'),
    0,
    POLICY,
  );
});

afterAll(async () => {
  await database.close();
  await service.destroy();
});

async function claim(id: string, attempts: number) {
  expect(await ledger.claim({ id, attempts })).toBe(true);
  return (await ledger.readClaimed({ id, attempts }))!;
}

/** An item whose first attempt was given up for dead. */
async function reclaimedItem() {
  const id = randomUUID();
  const insert = `INSERT INTO extension (id, request, time_limit_s) VALUES ($1, '{}', 1)`;
  await database.dataSource.query(insert, [id]);
  const first = await claim(id, 0);
  expect(await ledger.reclaim(first, FAILURE)).toBe(true);
  return first;
}

it.each<[string, (item: Extension) => Promise<boolean>]>([
  ['renew', (item) => ledger.renew(item, { from: item.attempts })],
  ['succeed', (item) => ledger.succeed(item, {})],
  ['fail', (item) => ledger.fail(item, FAILURE)],
  ['hand back', (item) => ledger.handBack(item)],
  ['retry', (item) => ledger.retry(item, FAILURE)],
  ['reclaim', (item) => ledger.reclaim(item, FAILURE)],
])('lets only the latest attempt %s', async (_, move) => {
  const first = await reclaimedItem();
  const second = await claim(first.id, 1);
  expect(await move(first)).toBe(false);
  expect(await ledger.readClaimed({ id: first.id, attempts: 1 })).toEqual(second);
  expect(await move(second)).toBe(true);
});

it('takes no ticket of an earlier attempt, and each ticket once', async () => {
  const { id } = await reclaimedItem();
  const claims = [];
  for (const attempts of [0, 1, 1]) claims.push(await ledger.claim({ id, attempts }));
  expect(claims).toEqual([false, true, false]);
});
