import { LineIndex } from '../planning/geometry/line-index.js';
import { Findings, type IssueKind } from '../streets/findings.js';
import { middleOf } from '../streets/geometry/lines.js';
import type { ImportResult } from '../streets/import-streets.js';
import { measureNetwork } from '../streets/measure-network.js';
import type { Position, Warning } from '../streets/network.js';
import type { AttributeSummary, IssueLayer, NetworkReport } from '../streets/report.js';
import { counted } from '../streets/wording.js';
import type { AppliedCorrection, CorrectedNetwork } from './apply-corrections.js';
import { ATTRIBUTE_ROLES, attributeOf } from './change-street.js';
import type { Correction } from './correction-schema.js';

type Feature = IssueLayer['features'][number];

/** The issues and warnings that `measureNetwork` finds anew. */
const MEASURED = ['island', 'one_way_trap', 'poorly_connected'];

const decidesDirection = ({ set, remove }: Correction): boolean => !!(set?.direction ?? remove);

/** The kinds of issue that a correction at the same place puts an end to. */
const SETTLED_BY: Partial<Record<IssueKind, (correction: Correction) => boolean>> = {
  oneway_not_understood: decidesDirection,
  oneway_conflict: decidesDirection,
  tag_not_understood: ({ remove }) => !!remove,
  crossing_separate: ({ joinAt, separateAt, remove }) => !!(joinAt ?? separateAt ?? remove),
  crossing_joined: ({ separateAt }) => !!separateAt,
  level_mismatch: ({ joinAt, separateAt }) => !!(joinAt ?? separateAt),
  barrier: ({ joinAt }) => !!joinAt,
};
/** An issue is placed by the file's own line, whose ends the import may have moved. */
const SETTLED_WITHIN_M = 2;

/** The report and the issues of an import, brought up to date with its corrections. */
export function describeCorrected(
  { report, issues }: ImportResult,
  corrected: CorrectedNetwork,
): Pick<ImportResult, 'report' | 'issues'> {
  const findings = new Findings();
  const measures = measureNetwork(corrected.network, findings);
  const read = issues.features.filter(({ properties }) => !MEASURED.includes(properties.kind));
  const isSettled = settledBy(corrected.applied);
  const open = read.filter((issue) => !isSettled(issue));
  const own = warningsOf(corrected);

  const warnings = [
    ...own,
    ...recount(report.warnings, read, open).filter(({ code }) => !MEASURED.includes(code)),
  ];
  const joined = open.filter(({ properties }) => properties.kind === 'crossing_joined').length;
  return {
    report: {
      ...report,
      ...measures,
      repairs: { ...report.repairs, crossing_joined: joined },
      warnings: findings.allWarnings(warnings),
      attributes: withCorrectedValues(report, corrected.applied),
    },
    issues: {
      ...issues,
      features: [...own.flatMap(asIssue), ...open, ...findings.layer().features],
    },
  };
}

function warningsOf({ applied, droppedTurns }: CorrectedNetwork): Warning[] {
  const unfit = applied.flatMap(({ status, message, location }, at) => {
    if (status === 'applied') return [];
    const verdict = status === 'unfit' ? 'was not applied' : 'was applied only in part';
    const text = `Correction ${at + 1} ${verdict}. ${message}`;
    return [{ code: 'correction_unfit', message: text, location }];
  });
  if (droppedTurns.length === 0) return unfit;
  const message = `The corrections make ${counted(droppedTurns.length, 'compulsory turn')} impossible, so other turns are allowed there; ban those that are not legal.`;
  return [...unfit, { code: 'restriction_dropped', message, location: droppedTurns[0] }];
}

function asIssue({ code, message, location }: Warning): Feature[] {
  if (!location) return [];
  const properties = { kind: code, message, sourceId: null, lengthM: null };
  return [{ type: 'Feature', geometry: { type: 'Point', coordinates: location }, properties }];
}

function linesOf({ geometry }: Feature): Position[][] {
  if (geometry.type === 'MultiLineString') return geometry.coordinates as Position[][];
  const { type, coordinates } = geometry;
  return [(type === 'Point' ? [coordinates, coordinates] : coordinates) as Position[]];
}

function settledBy(applied: AppliedCorrection[]): (issue: Feature) => boolean {
  const indexes = new Map(
    Object.entries(SETTLED_BY).map(([kind, settles]) => {
      const lines = applied
        .filter(({ correction }) => settles(correction))
        .flatMap(({ streets, places }) => [
          ...streets.map(({ coordinates }) => coordinates),
          ...places.map((place) => [place, place]),
        ]);
      return [kind, new LineIndex(lines)];
    }),
  );
  return (issue) => {
    const index = indexes.get(issue.properties.kind);
    const isCorrected = (place: Position): boolean =>
      index!.near(place, SETTLED_WITHIN_M).length > 0;
    return (
      !!index &&
      linesOf(issue).every((line) => [...line, middleOf(line).position].every(isCorrected))
    );
  };
}

/** A warning that sums up issues counts those that are left, and goes with the last of them. */
function recount(warnings: Warning[], before: Feature[], after: Feature[]): Warning[] {
  const summary = (issues: Feature[], kind: string): Warning | undefined => {
    const findings = new Findings();
    for (const issue of issues.filter(({ properties }) => properties.kind === kind))
      findings.note({ kind: kind as IssueKind, message: '', at: linesOf(issue) });
    return findings.allWarnings([])[0];
  };
  return warnings.flatMap((warning) => {
    const was = warning.code in SETTLED_BY && summary(before, warning.code);
    if (!was) return [warning];
    const now = summary(after, warning.code);
    if (!now) return [];
    return [was.message === warning.message ? now : warning];
  });
}

/** Lists the values that corrections bring in, so that a rule can be built on them. */
function withCorrectedValues(
  { attributes, fields }: NetworkReport,
  applied: AppliedCorrection[],
): AttributeSummary[] {
  const summaries = new Map(attributes.map((summary) => [summary.name, summary]));
  for (const { correction, streets, status } of applied) {
    for (const role of status === 'unfit' ? [] : ATTRIBUTE_ROLES) {
      const [name, value] = [attributeOf(fields, role), correction.set?.[role]];
      const summary = summaries.get(name) ?? { name, filled: 0, values: [], complete: true };
      if (value == null || summary.values.some((known) => known.value === value)) continue;
      const count = Math.max(1, new Set(streets.map(({ id, sourceId }) => sourceId ?? id)).size);
      const values = [...summary.values, { value, count }];
      summaries.set(name, { ...summary, filled: summary.filled || count, values });
    }
  }
  return [...summaries.values()];
}
