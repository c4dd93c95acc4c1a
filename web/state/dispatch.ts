import { computed, effect, signal, untracked } from '@preact/signals';
import { middleOf } from '../../src/streets/geometry/lines.js';
import { api } from '../api/client.js';
import type { DrivenSteps, JobView, Position } from '../api/types.js';
import { defaultSince, missedSteps } from '../lib/dispatch.js';
import { unlessEmpty } from '../lib/json.js';
import { Query } from '../lib/query.js';
import { readStored, writeStored } from '../lib/stored.js';
import { isUnderWay, jobs, step } from './jobs.js';
import { inUse } from './network.js';
import { go } from './route.js';
import { finishedJobId } from './tours.js';

const POLL_MS = 3000;
/** Coverage lists every pass, so a large city is asked less often. */
const POLL_MS_PER_PASS = 0.5;
/** The trucks drive on while a re-plan is made. */
const REPLAN_LIMIT_S = 10;
const KEEP_SINCE_MS = 24 * 3_600_000;

export const isDispatching = computed(() => step.value === 'dispatch');

export const publications = new Query(
  () => (isDispatching.value ? inUse.value?.id : undefined),
  async (id, abort) => (await api.publications(abort)).filter(({ networkId }) => networkId === id),
  { pollMs: () => POLL_MS },
);

export const chosenPublicationId = signal<string | undefined>(undefined);

/** By default the one that was published last. */
export const publication = computed(() => {
  const all = publications.data.value ?? [];
  return (
    all.find(({ id }) => id === chosenPublicationId.value) ??
    all.toSorted((a, b) => a.publishedAt.localeCompare(b.publishedAt)).at(-1)
  );
});

interface Shift {
  /** The job that the trucks now drive. */
  view: JobView;
  /** The job that began the shift. */
  first: JobView;
  steps: DrivenSteps['features'];
  /** Where the shift's re-plans have closed streets. */
  closedAt: Position[];
}

/** What crews were given or, while nothing is published, the plan on screen. */
export const shift = new Query(
  () => {
    if (!publications.data.value) return undefined;
    return publication.value?.jobId ?? finishedJobId.value;
  },
  async (id, abort): Promise<Shift> => {
    const view = await api.job(id, abort);
    let first = view;
    const closedAt: Position[] = [];
    while (first.replan && first.previousJobId) {
      closedAt.push(...[first.replan.closures ?? []].flat().flatMap(({ at }) => at ?? []));
      first = await api.job(first.previousJobId, abort);
    }
    const { features } = (await (await api.tours(id, {}, abort)).json()) as DrivenSteps;
    return { view, first, steps: features, closedAt };
  },
);

interface ChosenSince {
  jobId: string;
  since: string;
  chosenMs: number;
}

const chosenSince = signal(readStored<ChosenSince>('since'));

/** From when service counts. A choice outlasts a reload, but not until the next storm. */
export const since = computed(() => {
  const first = shift.data.value?.first;
  if (!first) return undefined;
  const chosen = chosenSince.value;
  if (chosen?.jobId === first.id && Date.now() - chosen.chosenMs < KEEP_SINCE_MS)
    return chosen.since;
  return defaultSince(first.options.startAt ?? first.createdAt, Date.now());
});

export function chooseSince(time: string): void {
  chosenSince.value = { jobId: shift.data.value!.first.id, since: time, chosenMs: Date.now() };
  writeStored('since', chosenSince.value);
}

/** Trucks are read first, so that no street behind one looks missed only because coverage is older. */
export const live = new Query(
  () => shift.data.value && { id: shift.data.value.view.id, since: since.value! },
  async (key, abort) => {
    const trucks = await api.trucks(key.id, key.since, abort);
    return { trucks, coverage: await api.coverage(key.id, key.since, abort), nowMs: Date.now() };
  },
  {
    debounceMs: 300,
    pollMs: ({ coverage }) => Math.max(POLL_MS, POLL_MS_PER_PASS * coverage.features.length),
  },
);

export const missed = computed(() => {
  const [steps, now] = [shift.data.value?.steps, live.data.value];
  if (!steps || !now || live.loading.value) return [];
  return missedSteps(steps, now.trucks, now.coverage.features);
});

export interface BlockedStreet {
  segmentId: number;
  name: string | null;
  vehicle: string;
  time: string;
  /** The street's middle. The report was made at a junction, which would not tell a closure which street. */
  position: Position;
  /** Whether an earlier re-plan has closed it. */
  isClosed: boolean;
}

const reports = computed(() =>
  (live.data.value?.trucks ?? []).flatMap(({ vehicle, skipped }) =>
    skipped.map((report) => ({ ...report, vehicle })),
  ),
);

export const reportedSegments = new Query(
  () => {
    const { networkId, networkVersion } = shift.data.value?.view ?? {};
    const ids = [...new Set(reports.value.map(({ segmentId }) => segmentId))];
    return networkId && networkVersion ? { networkId, networkVersion, ids } : undefined;
  },
  ({ networkId, networkVersion, ids }, abort) =>
    Promise.all(ids.map((id) => api.segment(networkId, networkVersion, id, abort))),
);

/** Each street that a driver has reported, once. */
export const blocked = computed(() =>
  (reportedSegments.data.value ?? []).flatMap(({ id, coordinates }): BlockedStreet[] => {
    const report = reports.value.findLast(({ segmentId }) => segmentId === id);
    const { position } = middleOf(coordinates);
    const isClosed = !!shift.data.value?.closedAt.some((at) => at.join() === position.join());
    return report ? [{ ...report, position, isClosed }] : [];
  }),
);

/** The segment ids of the blocked streets that the dispatcher has unticked. */
export const keptOpen = signal<number[]>([]);
/** The tours of the trucks that drive no further. */
export const lostTours = signal<number[]>([]);
const replanId = signal<string | undefined>(undefined);

export const replanJob = new Query(() => replanId.value, api.job, {
  pollMs: (view) => (isUnderWay(view) ? 600 : undefined),
});

export async function replanRemainder(): Promise<void> {
  const { id, options } = shift.data.value!.view;
  const closed = blocked.value.filter(
    ({ segmentId, isClosed }) => !isClosed && !keptOpen.value.includes(segmentId),
  );
  const started = await api.replanFromCoverage(id, {
    since: since.value,
    closures: unlessEmpty(closed.map(({ position }) => ({ at: [position] }))),
    trucks: unlessEmpty(lostTours.value.map((tour) => ({ tour, lost: true }))),
    timeLimitS: Math.min(options.timeLimitS ?? Infinity, REPLAN_LIMIT_S),
  });
  replanId.value = started.id;
}

effect(() => {
  const view = replanJob.data.value;
  if (view?.status !== 'succeeded') return;
  untracked(() => {
    lostTours.value = [];
    if (isDispatching.value) go({ job: view.id });
    void Promise.all([publications.reload(), jobs.reload()]);
  });
});

const shownStreetsId = computed(() => publication.value?.id ?? inUse.value?.id);
effect(() => {
  void shownStreetsId.value;
  [keptOpen.value, lostTours.value, replanId.value] = [[], [], undefined];
});
