import { computed, signal } from '@preact/signals';
import { api } from '../api/client.js';
import { formatNumber } from '../lib/format.js';
import { Query } from '../lib/query.js';
import { writeStored } from '../lib/stored.js';
import { StreetIndex } from '../lib/street-index.js';
import { networkId, openNetwork } from './route.js';
import { mayPlan, session } from './session.js';

export const network = new Query(() => (mayPlan() ? networkId.value : undefined), api.network, {
  pollMs: ({ status, version, reimportChanges }) => {
    if (status === 'importing') return 700;
    return version && !reimportChanges ? 5000 : undefined;
  },
});

/** The open network, once a version of it is ready. */
export const inUse = computed(() => {
  const { id, version } = network.data.value ?? {};
  return id && version ? { id, version } : undefined;
});

export const streets = new Query(
  () => inUse.value,
  async ({ id, version }, abort) =>
    new StreetIndex((await api.streets(id, version, abort)).features),
);

export const issues = new Query(
  () => inUse.value,
  ({ id, version }, abort) => api.issues(id, version, abort),
);

export const showRepairs = signal(false);

export const uploading = signal<{ fileName: string; share: number } | undefined>(undefined);

async function withProgress<Answer>(
  file: File,
  sendFile: (onProgress: (share: number) => void) => Promise<Answer>,
): Promise<Answer> {
  const limit = session.data.value!.settings.limits.uploadBytes;
  if (file.size > limit) {
    throw new Error(
      `${file.name} is larger than the limit of ${formatNumber(limit / 2 ** 20)} MB. Zip it, or cut it down to your area.`,
    );
  }
  const show = (share: number): void => void (uploading.value = { fileName: file.name, share });
  show(0);
  return sendFile(show).finally(() => (uploading.value = undefined));
}

export async function addNetwork(file: File): Promise<void> {
  const name =
    file.name
      .replace(/(\.[a-z]\w{1,7}){1,2}$/i, '')
      .slice(0, 200)
      .trim() || 'Streets';
  const { id } = await withProgress(file, (show) => api.createNetwork(name, file, show));
  openNetwork(id, 'network');
}

export async function replaceFile(file: File): Promise<void> {
  const { id, options } = network.data.value!;
  await withProgress(file, (show) => api.replaceFile(id, file, options, show));
  await network.reload();
}

/** Planning stores required sets, and the API refuses to delete a network that has any. */
export async function deleteNetwork(id: string): Promise<void> {
  if ((await api.schedules(id)).length > 0) {
    throw new Error('This network has a schedule. Delete that first, under Schedule.');
  }
  for (const set of await api.requiredSets(id)) await api.remove('required-sets', set.id);
  await api.remove('networks', id);
  writeStored(`setup.${id}`, undefined);
  openNetwork();
}
