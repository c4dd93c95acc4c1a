import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ApiClient } from '../support/api-client.js';
import { CliProcess } from '../support/cli-process.js';
import { copyEmptyDatabase } from '../support/database-template.js';
import { query } from '../support/query.js';
import { describeIf } from '../support/shared-data.js';
import { smallTown } from './towns.js';

const KEY = 'a-key-for-the-test-of-a-full-disk';
const DISK_BYTES = 150 * 2 ** 20;
const OWN_MOUNTS = ['--user', '--map-root-user', '--mount'];
const canMount = spawnSync('unshare', [...OWN_MOUNTS, 'true']).status === 0;

describeIf(canMount, 'it needs `unshare` and user namespaces')('the embedded database', () => {
  it('ends the process when its disk is full, and has lost nothing once there is room', async () => {
    // A small disk in memory, which only the holder's namespace has mounted.
    const folder = mkdtempSync(join(tmpdir(), 'curbline-disk-'));
    const script = `mount -t tmpfs -o size=${DISK_BYTES} none "$0" && echo && exec cat`;
    const holder = spawn('unshare', [...OWN_MOUNTS, 'sh', '-c', script, folder]);
    const disk = `/proc/${holder.pid}/root${folder}`;
    const enter = ['nsenter', `--target=${holder.pid}`, '-U', '-m', '--preserve-credentials'];
    const settings = { PORT: '0', CURBLINE_API_KEY: KEY, CURBLINE_SAMPLE: 'false' };
    let server: CliProcess | undefined;
    const serve = () => (server = new CliProcess(['serve', '--data', folder], settings, enter));
    const start = async () => new ApiClient((await serve().waitFor(/running at (\S+)/))[1], KEY);
    const fill = (name: string) => {
      const { blocks, bavail, bsize } = statfsSync(disk);
      expect(blocks * bsize).toBe(DISK_BYTES);
      writeFileSync(join(disk, name), Buffer.alloc(bavail * bsize));
    };
    try {
      await once(holder.stdout, 'data');
      await copyEmptyDatabase(disk);
      const api = await start();
      const job = await api.runJob({ requiredSetId: (await smallTown(api)).requiredSetId });
      const address = readFileSync(join(disk, 'address'), 'utf8');

      fill('filler');
      const writeLog = `SELECT pg_logical_emit_message(true, 'test', repeat('x', 60000000))`;
      await expect(query(address, writeLog)).rejects.toThrow();
      expect(await server!.ended).toBe(1);
      expect(server!.stderr).toMatch(/"fatal".*No space left.*its disk is full/);

      fill('second-filler');
      expect(await serve().ended).toBe(2);
      expect(server!.stderr).toMatch(/^Cannot keep data in .* its disk is full.*\n$/m);

      rmSync(join(disk, 'filler'));
      expect(await (await start()).get(`/v1/jobs/${job.id}`)).toEqual(job);
    } finally {
      await server?.stop('SIGKILL');
      holder.kill();
      await once(holder, 'close');
      rmSync(folder, { recursive: true });
    }
  }, 300_000);
});
