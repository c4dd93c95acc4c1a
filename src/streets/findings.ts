import type { Position, Warning } from './network.js';
import type { IssueLayer, Skipped } from './report.js';
import { counted, spokenLength } from './wording.js';

type Summarize = (count: number, lengthM: number) => string;

/** The one warning that sums up all issues of a kind. The issues layer holds each of them. */
const SUMMARIES = {
  oneway_not_understood: (n) =>
    `One-way values were not understood on ${counted(n, 'street')}; see the issues layer.`,
  oneway_conflict: (n) =>
    `${counted(n, 'street')} drawn twice, once one-way and once two-way, became one-way.`,
  oneway_reversible: (n) =>
    `${counted(n, 'street')} whose direction changes with the time of day cannot be planned and will not be driven.`,
  oneway_tags_cut: (n) =>
    `The tags of ${counted(n, 'street')} are cut off, as a Shapefile does at 254 characters, so one-ways and limits may be missing; use the OpenStreetMap file itself, or export to GeoPackage.`,
  tag_not_understood: (n) =>
    `Access rules or limits were not understood on ${counted(n, 'street')}, and were read in the way that is safest for a truck; see the issues layer.`,
  one_way_trap: (n, m) =>
    `In ${counted(n, 'place')} (${spokenLength(m)}), one-way streets leave no way in or no way out; this is usual at the edge of the map.`,
  island: (n, m) =>
    `The main network has no connection to ${counted(n, 'island')} (${spokenLength(m)}); a larger snapM may join those that nearly touch it.`,
  restriction_broken: (n) =>
    `${counted(n, 'turn restriction')} with missing or unconnected members could not be applied.`,
  missing_nodes: (n) =>
    `The file lacks nodes of ${counted(n, 'way')}, of which only the known stretches were kept.`,
  crossing_joined: (n) => `Streets were joined at ${counted(n, 'crossing')} that had no junction.`,
  crossing_separate: (n) =>
    `At ${counted(n, 'crossing')} with no junction, one street is taken to pass over the other; set crossings to "join" if they meet.`,
  level_mismatch: (n) =>
    `At ${counted(n, 'place')}, streets meet end to end at different levels; they were joined.`,
  t_junction: (n) => `Streets were split at ${counted(n, 'T-junction')}.`,
  gap_closed: (n) => `Line ends were joined across ${counted(n, 'gap')}.`,
  duplicate_merged: (n, m) => `Merging removed ${counted(n, 'duplicate')} (${spokenLength(m)}).`,
  barrier: (n) => `Streets are blocked by ${counted(n, 'barrier')}, such as bollards.`,
} satisfies Record<string, Summarize>;

export type IssueKind = keyof typeof SUMMARIES;

export interface Issue {
  kind: IssueKind;
  message: string;
  /** A place, or the lines concerned. Null where the file has nothing to place it by. */
  at: Position | Position[][] | null;
  sourceId?: string | null;
  lengthM?: number;
}

/** Notes an issue with the street or node that is being read. */
export type Note = (kind: IssueKind, message: string) => void;

const isPlace = (at: Position | Position[][]): at is Position => typeof at[0] === 'number';
export const roundedM = (lengthM: number): number => Math.round(lengthM * 100) / 100;

/** Everything that an import repaired, left out or doubts. */
export class Findings {
  private readonly issues: Issue[] = [];
  private readonly warnings: Warning[] = [];
  private readonly skips = new Map<string, Skipped>();

  note(issue: Issue): void {
    this.issues.push(issue);
  }

  warn(code: string, message: string, location: Position | null = null): void {
    this.warnings.push({ code, message, location });
  }

  skip(reason: string, lengthM = 0): void {
    const skipped = this.skips.get(reason) ?? { reason, features: 0, lengthM: 0 };
    skipped.features++;
    skipped.lengthM += lengthM;
    this.skips.set(reason, skipped);
  }

  count(kind: IssueKind): number {
    return this.issues.reduce((sum, issue) => sum + Number(issue.kind === kind), 0);
  }

  skipped(): Skipped[] {
    return [...this.skips.values()]
      .map((skipped) => ({ ...skipped, lengthM: roundedM(skipped.lengthM) }))
      .sort((a, b) => b.lengthM - a.lengthM);
  }

  /** Doubts about one-ways first, then about the file as a whole, then the repairs. */
  allWarnings(fromReading: Warning[]): Warning[] {
    const all = [...fromReading, ...this.warnings];
    for (const [kind, summarize] of Object.entries<Summarize>(SUMMARIES)) {
      const issues = this.issues.filter((issue) => issue.kind === kind);
      if (issues.length === 0 || all.some(({ code }) => code === kind)) continue;
      const lengthM = issues.reduce((sum, issue) => sum + (issue.lengthM ?? 0), 0);
      const at = issues.find((issue) => issue.at)?.at ?? null;
      const location = at === null || isPlace(at) ? at : at[0][0];
      all.push({ code: kind, message: summarize(issues.length, lengthM), location });
    }
    const isGrave = ({ code }: Warning): number => Number(code.startsWith('oneway_'));
    return all.sort((a, b) => isGrave(b) - isGrave(a));
  }

  layer(): IssueLayer {
    const features: IssueLayer['features'] = [];
    for (const { kind, message, at, sourceId = null, lengthM } of this.issues) {
      if (at === null) continue;
      features.push({
        type: 'Feature',
        geometry: isPlace(at)
          ? { type: 'Point', coordinates: at }
          : { type: 'MultiLineString', coordinates: at },
        properties: { kind, message, sourceId, lengthM: lengthM ? roundedM(lengthM) : null },
      });
    }
    return { type: 'FeatureCollection', features };
  }
}
