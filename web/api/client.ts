import type { FeatureCollection } from 'geojson';
import { json, send, upload } from './http.js';
import type * as Api from './types.js';

type Abort = AbortSignal | undefined;
type OnProgress = (share: number) => void;

/** Ids come from the address bar too, so they are escaped. */
function path(...parts: (string | number)[]): string {
  return parts.map(encodeURIComponent).join('/');
}

async function everyPage<Item>(from: string, networkId?: string, abort?: Abort): Promise<Item[]> {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const page = await json<Api.Page<Item>>('GET', from, { query: { networkId, cursor }, abort });
    items.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return items;
}

/** The routes of the public API that the console calls. */
export const api = {
  currentKey: (abort: Abort) => json<Api.CurrentKey>('GET', 'keys/current', { abort }),
  keys: (abort: Abort) => everyPage<Api.KeyView>('keys', undefined, abort),
  createKey: (body: Api.NewKey) => json<Api.CreatedKey>('POST', 'keys', { body }),
  settings: (abort: Abort) => json<Api.Settings>('GET', 'settings', { abort }),
  remove: (
    resource: 'networks' | 'required-sets' | 'schedules' | 'layers' | 'keys' | 'publications',
    id: string,
  ) => send('DELETE', path(resource, id)),

  networks: (abort: Abort) => everyPage<Api.NetworkView>('networks', undefined, abort),
  network: (id: string, abort: Abort) =>
    json<Api.NetworkView>('GET', path('networks', id), { abort }),
  createNetwork: (name: string, file: File, onProgress: OnProgress) =>
    upload<Api.NetworkView>('POST', 'networks', { name, file }, onProgress),
  replaceFile: (id: string, file: File, options: Api.ImportOptions, onProgress: OnProgress) =>
    upload<Api.NetworkView>(
      'PUT',
      path('networks', id, 'file'),
      { options: JSON.stringify(options), file },
      onProgress,
    ),
  reimport: (id: string, body: Api.Reimport) =>
    send('POST', path('networks', id, 'reimport'), { body }),
  versions: (id: string, abort: Abort) =>
    everyPage<Api.NetworkVersionView>(path('networks', id, 'versions'), undefined, abort),
  revert: (id: string, version: number) =>
    send('POST', path('networks', id, 'revert'), { body: { version } }),
  corrections: (id: string, abort: Abort) =>
    everyPage<Api.CorrectionView>(path('networks', id, 'corrections'), undefined, abort),
  addCorrection: (id: string, body: Api.Correction) =>
    send('POST', path('networks', id, 'corrections'), { body }),
  undoCorrection: (id: string, correctionId: string) =>
    send('DELETE', path('networks', id, 'corrections', correctionId)),
  renameNetwork: (id: string, name: string) =>
    send('PATCH', path('networks', id), { body: { name } }),
  streets: (id: string, version: number, abort: Abort) =>
    json<Api.Streets>('GET', path('networks', id, 'segments'), { query: { version }, abort }),
  segment: (id: string, version: number, segmentId: number, abort: Abort) =>
    json<Api.Segment>('GET', path('networks', id, 'segments', segmentId), {
      query: { version },
      abort,
    }),
  issues: (id: string, version: number, abort: Abort) =>
    json<Api.IssueLayer>('GET', path('networks', id, 'issues'), { query: { version }, abort }),

  createLayer: (file: File) => upload<Api.LayerView>('POST', 'layers', { file }),
  layer: (id: string) => json<Api.LayerView>('GET', path('layers', id)),
  layerFeatures: (id: string, abort: Abort) =>
    json<FeatureCollection>('GET', path('layers', id, 'features'), { abort }),

  preview: (networkId: string, rules: Api.Rule[], abort: Abort) =>
    json<Api.RequiredSetPreview>('POST', 'required-sets/preview', {
      body: { networkId, rules },
      abort,
    }),
  requiredSets: (networkId: string) => everyPage<Api.RequiredSetView>('required-sets', networkId),
  requiredSet: (id: string, abort?: Abort) =>
    json<Api.RequiredSetView>('GET', path('required-sets', id), { abort }),
  createRequiredSet: (body: Api.NewRequiredSet) =>
    json<Api.RequiredSetView>('POST', 'required-sets', { body }),

  recentJobs: async (
    filter: { networkId?: string; scheduleId?: string; status?: Api.JobView['status'] },
    abort: Abort,
  ) =>
    (
      await json<Api.Page<Api.JobListItem>>('GET', 'jobs', {
        query: { ...filter, limit: 60 },
        abort,
      })
    ).items,
  job: (id: string, abort?: Abort) => json<Api.JobView>('GET', path('jobs', id), { abort }),
  createJob: (body: Api.NewJob) => json<Api.JobView>('POST', 'jobs', { body }),
  renameJob: (id: string, name: string) => send('PATCH', path('jobs', id), { body: { name } }),
  replan: (id: string, body: Api.ReplanRequest) =>
    json<Api.JobView>('POST', path('jobs', id, 'replan'), { body }),
  unserved: (id: string, abort: Abort) =>
    json<Api.UnservedStreets>('GET', path('jobs', id, 'unserved'), { abort }),
  comparison: (id: string, otherId: string, abort: Abort) =>
    json<Api.Comparison>('GET', path('jobs', id, 'comparison'), {
      query: { with: otherId },
      abort,
    }),
  fleetSizes: (id: string, abort: Abort) =>
    json<Api.FleetSizes>('GET', path('jobs', id, 'fleet-sizes'), { abort }),
  tryFleetSizes: (id: string, trucks: number[]) =>
    send('POST', path('jobs', id, 'fleet-sizes'), { body: { trucks } }),
  cancelJob: (id: string) => send('POST', path('jobs', id, 'cancel')),
  stopJob: (id: string) => send('POST', path('jobs', id, 'stop')),
  score: (id: string, body: Api.ScoreRequest) =>
    json<Api.ScoreView>('POST', path('jobs', id, 'score'), { body }),
  tours: (id: string, query: Partial<Api.ExportOptions>, abort?: Abort) =>
    send('GET', path('jobs', id, 'tours'), { query, abort }),

  trucks: async (id: string, since: string, abort: Abort) =>
    (
      await json<Api.Page<Api.TruckView>>('GET', path('jobs', id, 'trucks'), {
        query: { since },
        abort,
      })
    ).items,
  coverage: (id: string, since: string, abort: Abort) =>
    json<Api.Coverage>('GET', path('jobs', id, 'coverage'), { query: { since }, abort }),
  replanFromCoverage: (id: string, body: Api.CoverageReplan) =>
    json<Api.JobView>('POST', path('jobs', id, 'coverage', 'replan'), { body }),

  publications: (abort: Abort) => everyPage<Api.PublicationView>('publications', undefined, abort),
  publish: (jobId: string) => send('POST', 'publications', { body: { jobId } }),

  schedules: (networkId: string, abort?: Abort) =>
    everyPage<Api.ScheduleView>('schedules', networkId, abort),
  createSchedule: (body: Api.NewSchedule) => send('POST', 'schedules', { body }),
  editSchedule: (id: string, body: Api.ScheduleEdit) =>
    send('PATCH', path('schedules', id), { body }),
  runScheduleAfresh: (id: string) =>
    send('POST', path('schedules', id, 'run'), { body: { afresh: true } }),
  commandSchedule: (id: string, command: 'pause' | 'resume' | 'run') =>
    send('POST', path('schedules', id, command)),
};
