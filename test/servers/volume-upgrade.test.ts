import { execFileSync } from 'node:child_process';
import { startPostgres } from '../../scripts/support/servers.js';
import { query } from '../support/query.js';
import { describeWithOwnServers } from './own-servers.js';

describeWithOwnServers("the upgrade of Compose's volume", () => {
  it('rebuilds the indexes once where text was sorted by other rules', async () => {
    const { url: adminUrl } = await startPostgres(['-F']);
    const url = adminUrl.replace(/postgres$/, 'old');
    await query(
      adminUrl,
      `CREATE DATABASE old TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en' COLLATION_VERSION '1'`,
    );
    await query(url, 'CREATE EXTENSION postgis; CREATE TABLE name (text text PRIMARY KEY)');
    const state = `SELECT pg_relation_filenode('name_pkey') AS file, datcollversion AS version
      FROM pg_database WHERE datname = 'old'`;
    const env = {
      ...process.env,
      PGHOST: '127.0.0.1',
      PGPORT: new URL(url).port,
      PGUSER: 'postgres',
    };
    const upgrade = () => {
      execFileSync('bash', ['docker/postgis/upgrade-volume.sh'], { env, stdio: 'pipe' });
      return query(url, state);
    };

    const [[before], [after], [again]] = [
      await query(url, state),
      await upgrade(),
      await upgrade(),
    ];
    expect(after.file).not.toBe(before.file);
    expect(after.version).not.toBe('1');
    expect(again).toEqual(after);
  });
});
