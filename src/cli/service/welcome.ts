import type { INestApplication } from '@nestjs/common';
import { KeysService } from '../../api/keys/keys.service.js';
import { SAMPLE_JOB_ID, SAMPLE_NETWORK_ID, SampleTown } from '../../api/sample/sample-town.js';
import type { Config } from '../../platform/config.js';
import { log } from '../../platform/log.js';

/**
 * Says where the service is. On the first start it also makes a key and plans the sample town.
 * This goes to standard output, apart from the log, and shows no key but the one just made.
 */
export async function welcome(
  app: INestApplication,
  config: Config,
  url: string,
  stop: AbortSignal,
): Promise<void> {
  const sample = app.get(SampleTown);
  const hasSample = config.CURBLINE_SAMPLE && (await sample.upload());
  const key = await app.get(KeysService).createFirstAdmin();
  const fragment = [key && `key=${key}`, hasSample && `network=${SAMPLE_NETWORK_ID}`].filter(
    Boolean,
  );

  print(`Curbline is running at ${url}`, '');
  print(`  Console    ${url}/${fragment.length > 0 ? '#' : ''}${fragment.join('&')}`);
  print(`  API docs   ${url}/docs`);
  if (key) print(`  Admin key  ${key}`, '', 'Keep the key: it is not shown again.');
  else if (!config.CURBLINE_API_KEY)
    print('', 'For a new key: curbline keys create NAME --role admin');

  try {
    if (!hasSample || !(await sample.plan(stop))) return;
    const header = `"Authorization: Bearer ${key ?? '$CURBLINE_API_KEY'}"`;
    print('', 'A tour of the sample town is ready:', '');
    print(`  curl -H ${header} -o tour.geojson ${url}/v1/jobs/${SAMPLE_JOB_ID}/tours`, '');
  } catch (error) {
    log.warn({ err: error }, 'Could not plan the sample town');
  }
}

function print(...lines: string[]): void {
  // Unlike a bare write, this does not crash the service if the reader has gone.
  console.log(lines.join('\n'));
}
