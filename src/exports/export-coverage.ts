import { z } from 'zod';
import { groupBy } from '../common/group-by.js';
import type { CoveredPass } from '../planning/coverage/coverage.js';
import { isReversed } from '../planning/geometry/junctions.js';
import type { Segment, Warning } from '../streets/network.js';
import { inLargeChunks, type PlanExport } from './export-plan.js';
import { BYTE_ORDER_MARK, cell } from './formats/csv.js';
import { jsonArray } from './json-array.js';
import { fileStem } from './text.js';
import { round } from './totals.js';

const momentSchema = z.iso.datetime({
  offset: true,
  error: 'expected a time such as 2027-01-05T06:00:00Z',
});

export const coverageOptionsSchema = z.strictObject({
  since: momentSchema.optional().describe('Count only service from this time on.'),
  until: momentSchema.optional().describe('Count only service up to this time.'),
  report: z
    .enum(['street', 'vehicle', 'priority'])
    .optional()
    .describe('A CSV table with a row for each, instead of GeoJSON.'),
});

export type CoverageOptions = z.output<typeof coverageOptionsSchema>;

type GroupKey = string | number | null;

const GROUP_KEYS: Record<
  NonNullable<CoverageOptions['report']>,
  (pass: CoveredPass) => GroupKey
> = {
  street: ({ segment }) => segment.name,
  vehicle: ({ service }) => service?.vehicle ?? null,
  priority: ({ priority }) => priority,
};

interface Tally {
  passes: number;
  servedPasses: number;
  requiredM: number;
  servedM: number;
  firstServedAt: string | null;
  lastServedAt: string | null;
}

export interface CoverageSummary extends Tally {
  priorities: (Tally & { priority: GroupKey })[];
  vehicles: (Tally & { vehicle: GroupKey })[];
  warnings: Warning[];
}

export interface PassRecord
  extends Pick<Segment, 'sourceId' | 'name' | 'lengthM'>, Pick<CoveredPass, 'side' | 'priority'> {
  segmentId: number;
  servedAt: string | null;
  vehicle: string | null;
}

const isoTime = (timeMs?: number): string | null =>
  timeMs === undefined ? null : new Date(timeMs).toISOString();

export function exportCoverage(
  passes: CoveredPass[],
  { report }: CoverageOptions,
  title: string,
  warnings: Warning[] = [],
): Omit<PlanExport, 'extension'> {
  const stem = `${fileStem(title)}-coverage`;
  return report
    ? {
        contentType: 'text/csv; charset=utf-8',
        fileName: `${stem}.csv`,
        chunks: inLargeChunks(csvLines(passes, report)),
      }
    : {
        contentType: 'application/geo+json',
        fileName: `${stem}.geojson`,
        chunks: inLargeChunks(geoJsonPieces(passes, warnings)),
      };
}

export function tally(passes: CoveredPass[]): Tally {
  const served = passes.filter(({ service }) => service);
  const timesMs = served.map(({ service }) => service!.timeMs).sort((a, b) => a - b);
  const lengthM = (some: CoveredPass[]): number =>
    round(
      some.reduce((sum, { segment }) => sum + segment.lengthM, 0),
      1,
    );
  return {
    passes: passes.length,
    servedPasses: served.length,
    requiredM: lengthM(passes),
    servedM: lengthM(served),
    firstServedAt: isoTime(timesMs[0]),
    lastServedAt: isoTime(timesMs.at(-1)),
  };
}

/** In the order of their keys, with the passes that have none last. */
function tallyBy<Name extends keyof typeof GROUP_KEYS>(
  passes: CoveredPass[],
  name: Name,
): (Tally & Record<Name, GroupKey>)[] {
  const groups = groupBy<CoveredPass, GroupKey>(passes, GROUP_KEYS[name]);
  const order = new Intl.Collator('en', { numeric: true });
  return [...groups]
    .sort(([a], [b]) => +(a === null) - +(b === null) || order.compare(String(a), String(b)))
    .map(([key, group]) => ({ ...({ [name]: key } as Record<Name, GroupKey>), ...tally(group) }));
}

function* csvLines(passes: CoveredPass[], name: keyof typeof GROUP_KEYS): Generator<string> {
  yield `${BYTE_ORDER_MARK}${[name, ...Object.keys(tally([]))].join()}\r\n`;
  for (const row of tallyBy(passes, name)) yield `${Object.values(row).map(cell).join()}\r\n`;
}

function* geoJsonPieces(passes: CoveredPass[], warnings: Warning[]): Generator<string> {
  const summary: CoverageSummary = {
    ...tally(passes),
    priorities: tallyBy(passes, 'priority'),
    vehicles: tallyBy(
      passes.filter(({ service }) => service),
      'vehicle',
    ),
    warnings,
  };
  yield `{"type":"FeatureCollection","summary":${JSON.stringify(summary)},"features":`;
  yield* jsonArray(features(passes));
  yield '}\n';
}

function* features(passes: CoveredPass[]): Generator<object> {
  for (const { segment, side, priority, arcs, service } of passes) {
    const { id: segmentId, sourceId, name, lengthM, coordinates } = segment;
    yield {
      type: 'Feature',
      properties: {
        segmentId,
        sourceId,
        name,
        side,
        priority,
        lengthM: round(lengthM, 3),
        servedAt: isoTime(service?.timeMs),
        vehicle: service?.vehicle ?? null,
      } satisfies PassRecord,
      geometry: {
        type: 'LineString',
        coordinates: isReversed(arcs[0]) ? coordinates.toReversed() : coordinates,
      },
    };
  }
}
