import { IsNull, Not, type EntityManager } from 'typeorm';
import type { Sql } from '../../platform/database/sql.js';
import type { WorkItem } from '../../platform/database/work-item.js';
import type { WorkQueue } from '../../platform/queue/queues.js';
import { Table } from './table.js';
import { ApiKey, KeyTable } from './tables/api-key.js';
import { CorrectionTable, StoredCorrection } from './tables/correction.js';
import { DriveTable } from './tables/drive.js';
import { Extension } from './tables/extension.js';
import { FixTable } from './tables/fix.js';
import { GisSourceTable } from './tables/gis-source.js';
import { IdempotencyKeyTable } from './tables/idempotency-key.js';
import { Job, JobTable } from './tables/job.js';
import { LayerTable, StoredLayer } from './tables/layer.js';
import { NetworkVersion, VersionTable } from './tables/network-version.js';
import { Network, NetworkTable } from './tables/network.js';
import { Publication, PublicationTable } from './tables/publication.js';
import { RequiredSetTable, StoredRequiredSet } from './tables/required-set.js';
import { Schedule, ScheduleTable } from './tables/schedule.js';
import { SetupStepTable } from './tables/setup-step.js';
import { SkipTable } from './tables/skip.js';
import { WebhookDelivery } from './tables/webhook-delivery.js';
import { Webhook } from './tables/webhook.js';
import { WorkTable } from './work-table.js';

export const ENTITIES = [
  ApiKey,
  Extension,
  Job,
  Network,
  NetworkVersion,
  Publication,
  Schedule,
  StoredCorrection,
  StoredLayer,
  StoredRequiredSet,
  Webhook,
  WebhookDelivery,
];

/** The one way to the data: a table for each kind of row, and `sql` to hand to the stores of blobs. */
export class Database {
  readonly sql: Sql;
  readonly corrections: CorrectionTable;
  readonly deliveries: WorkTable<WebhookDelivery>;
  readonly drives: DriveTable;
  readonly extensions: WorkTable<Extension>;
  readonly fixes: FixTable;
  readonly gisSources: GisSourceTable;
  readonly idempotencyKeys: IdempotencyKeyTable;
  readonly jobs: JobTable;
  readonly keys: KeyTable;
  readonly layers: LayerTable;
  readonly networks: NetworkTable;
  readonly publications: PublicationTable;
  readonly requiredSets: RequiredSetTable;
  readonly schedules: ScheduleTable;
  readonly setupSteps: SetupStepTable;
  readonly skips: SkipTable;
  readonly versions: VersionTable;
  readonly webhooks: Table<Webhook>;
  /** The rows that each queue delivers. */
  readonly queues: Record<WorkQueue, WorkTable<WorkItem>>;

  constructor(private readonly manager: EntityManager) {
    this.sql = manager;
    this.corrections = new CorrectionTable(manager, StoredCorrection, 'correction');
    this.deliveries = new WorkTable(manager, WebhookDelivery, 'delivery');
    this.drives = new DriveTable(manager);
    this.extensions = new WorkTable(manager, Extension, 'extension');
    this.fixes = new FixTable(manager);
    this.gisSources = new GisSourceTable(manager);
    this.idempotencyKeys = new IdempotencyKeyTable(manager);
    this.jobs = new JobTable(manager, Job, 'job');
    this.keys = new KeyTable(manager, ApiKey, 'key');
    this.layers = new LayerTable(manager, StoredLayer, 'layer');
    this.networks = new NetworkTable(manager, Network, 'network');
    this.publications = new PublicationTable(manager, Publication, 'publication');
    this.requiredSets = new RequiredSetTable(manager, StoredRequiredSet, 'required set');
    this.schedules = new ScheduleTable(manager, Schedule, 'schedule');
    this.setupSteps = new SetupStepTable(manager);
    this.skips = new SkipTable(manager);
    this.versions = new VersionTable(manager, NetworkVersion, 'network version');
    this.webhooks = new Table(manager, Webhook, 'webhook');
    this.queues = {
      imports: this.versions,
      jobs: new WorkTable(manager, Job, 'job', { replan: IsNull() }),
      replans: new WorkTable(manager, Job, 'job', { replan: Not(IsNull()) }),
      extensions: this.extensions,
      webhooks: this.deliveries,
    };
  }

  /** All that `work` does through the database that it is given happens together or not at all. */
  transaction<Result>(work: (transaction: Database) => Promise<Result>): Promise<Result> {
    return this.manager.transaction((manager) => work(new Database(manager)));
  }

  /** The statement changes nothing, but a replica refuses it. */
  async checkWritable(): Promise<void> {
    await this.manager.query('DELETE FROM idempotency_key WHERE false');
  }
}
