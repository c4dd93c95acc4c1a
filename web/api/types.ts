// Types only: none of the server's code is bundled, and a change to the API fails the type check.
import type { Feature, FeatureCollection, LineString } from 'geojson';
import type { SegmentProperties } from '../../src/api/schemas/networks.js';
import type { Direction } from '../../src/exports/directions/direction.js';
import type { CoverageSummary, PassRecord } from '../../src/exports/export-coverage.js';
import type { StepRecord } from '../../src/exports/step-records.js';
import type { Comparison as ServerComparison } from '../../src/planning/compare/compare-plans.js';
import type { Shortfall } from '../../src/planning/plan.js';
import type { Position } from '../../src/streets/network.js';

export type { Page, Problem } from '../../src/api/schemas/common.js';
export type { FleetSizes, JobListItem, JobView, NewJob } from '../../src/api/schemas/jobs.js';
export type { CoverageReplan, TruckView } from '../../src/api/schemas/coverage.js';
export type { CoverageSummary } from '../../src/exports/export-coverage.js';
export type { ScoreView } from '../../src/api/schemas/summary.js';
export type { CreatedKey, CurrentKey, KeyView, NewKey, Role } from '../../src/api/schemas/keys.js';
export type { LayerView } from '../../src/api/schemas/layers.js';
export type { CorrectionView } from '../../src/api/schemas/corrections.js';
export type { NetworkVersionView, NetworkView, Reimport } from '../../src/api/schemas/networks.js';
export type { PublicationView } from '../../src/api/schemas/publications.js';
export type { ReplanRequest } from '../../src/planning/options/replan-request.js';
export type { Settings } from '../../src/api/schemas/operations.js';
export type {
  NewRequiredSet,
  RequiredSetPreview,
  RequiredSetView,
} from '../../src/api/schemas/required-sets.js';
export type { NewSchedule, ScheduleEdit, ScheduleView } from '../../src/api/schemas/schedules.js';
export type { Correction, StreetChange } from '../../src/corrections/correction-schema.js';
export type { Direction } from '../../src/exports/directions/direction.js';
export type { ExportFormat, ExportOptions } from '../../src/exports/export-options.js';
export type { BannedTurn, JobOptions, TruckKind } from '../../src/planning/options/job-options.js';
export type { ScoreRequest } from '../../src/planning/options/score-request.js';
export type { PlanProgress, Summary, TourSummary } from '../../src/planning/plan.js';
export type { TableReport } from '../../src/planning/rules/required-set.js';
export type { Rule, Selector, TimesTable, Where } from '../../src/planning/rules/rules-schema.js';
export type { FieldRole, ImportOptions } from '../../src/streets/import-options.js';
export type { Position, Segment, Warning } from '../../src/streets/network.js';
export type {
  AttributeSummary,
  IssueLayer,
  NetworkReport,
  RepairKind,
} from '../../src/streets/report.js';

interface Line extends LineString {
  coordinates: Position[];
}

export type Street = Feature<Line, SegmentProperties>;
export type Streets = FeatureCollection<Line, SegmentProperties>;
export type DrivenSteps = FeatureCollection<Line, StepRecord>;

export interface UnservedStreets extends FeatureCollection<Line> {
  summary: Shortfall;
}

export type CoveredPass = Feature<Line, PassRecord>;

export interface Coverage extends FeatureCollection<Line, PassRecord> {
  summary: CoverageSummary;
}

export type Change = 'moved' | 'added' | 'dropped';

export interface Comparison extends FeatureCollection<Line, { change: Change }> {
  summary: ServerComparison['summary'];
}

export interface TurnLists {
  tours: { directions: Direction[] }[];
}
