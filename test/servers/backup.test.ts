import { execFileSync } from 'node:child_process';
import { gunzipSync } from 'node:zlib';
import { BINARY } from '../cli/curbline.js';
import { expectDone, RELEASES } from '../release/fixtures.js';
import { describeOnServers, Service } from '../support/service.js';

const release = RELEASES.at(-1)!;

/** All but the head, which holds the time. */
const rowsOf = (backup: Buffer) => gunzipSync(backup).toString().split('\n').slice(1);

describeOnServers('a backup of a real database', () => {
  it('passes through pipes, whatever the server and other schemas are set to', async () => {
    const [source, target] = await Promise.all([Service.create(), Service.create()]);
    const pipe = (service: Service, command: string, input?: Buffer) =>
      execFileSync(process.execPath, [BINARY, command, '-'], {
        env: { ...process.env, ...service.settings },
        input,
        stdio: 'pipe',
      });
    try {
      await expectDone(source, 'restore', release.backup);
      const [{ name }] = await source.sql('SELECT current_database() AS name');
      await source.sql(`ALTER DATABASE ${name} SET DateStyle = 'SQL, DMY'`);
      await source.sql(`ALTER DATABASE ${name} SET extra_float_digits = -10`);
      const original = pipe(source, 'backup');
      // As in the PostGIS image, whose search path then has another table called `layer`.
      await target.sql('CREATE EXTENSION postgis_topology CASCADE');

      pipe(target, 'restore', original);
      expect(rowsOf(pipe(target, 'backup'))).toEqual(rowsOf(original));
      const lengths = 'SELECT length_m FROM segment ORDER BY snapshot_id, id';
      await source.sql(`ALTER DATABASE ${name} RESET ALL`);
      expect(await target.sql(lengths)).toEqual(await source.sql(lengths));
    } finally {
      await Promise.all([source.destroy(), target.destroy()]);
    }
  });
});
