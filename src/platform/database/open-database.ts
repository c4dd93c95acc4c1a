import 'reflect-metadata';
import type { ClientBase } from 'pg';
import { DataSource, DefaultNamingStrategy, type DataSourceOptions } from 'typeorm';
import { MIGRATIONS } from '../../../migrations/index.js';
import { InputError } from '../../common/input-error.js';
import type { Config } from '../config.js';
import { startEmbedded } from '../embedded/start-embedded.js';
import { warnSparingly } from '../log.js';
import { migrate } from './migrate.js';
import { isOutage, outlastOutage } from './outage.js';

/** The injection token of the address in use, which for the embedded database is in no setting. */
export const DATABASE_URL = Symbol('DatabaseUrl');

export interface OpenDatabase {
  url: string;
  dataSource: DataSource;
  close(): Promise<void>;
}

export interface OpenOptions {
  /** False leaves the schema as it is, for a backup or a restore. */
  migrates?: boolean;
}

type Entities = DataSourceOptions['entities'];

const START_PATIENCE_S = 30;

class SnakeCaseColumns extends DefaultNamingStrategy {
  override columnName(property: string): string {
    return property.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  }
}

/** Connects to DATABASE_URL, or else starts the embedded database, and brings the schema up to date. */
export async function openDatabase(
  config: Config,
  entities: Entities,
  { migrates = true }: OpenOptions = {},
): Promise<OpenDatabase> {
  const server = config.DATABASE_URL
    ? { url: config.DATABASE_URL, stop: () => Promise.resolve() }
    : await startEmbedded(config.CURBLINE_DATA);
  try {
    // The embedded database has no timers, and a backup may wait long for its disk.
    const onConnect = config.DATABASE_URL && migrates ? limitIdleTransactions : undefined;
    const open = (): Promise<DataSource> => connect(server.url, entities, migrates, onConnect);
    const dataSource = await outlastOutage(open, START_PATIENCE_S);
    const close = (): Promise<void> => dataSource.destroy().finally(() => server.stop());
    return { url: server.url, dataSource, close };
  } catch (error) {
    await server.stop();
    throw explainRefusal(error);
  }
}

async function connect(
  url: string,
  entities: Entities,
  migrates: boolean,
  onConnect?: typeof limitIdleTransactions,
): Promise<DataSource> {
  const dataSource = new DataSource({
    type: 'postgres',
    url,
    entities,
    applicationName: 'curbline',
    installExtensions: false,
    namingStrategy: new SnakeCaseColumns(),
    connectTimeoutMS: 10_000,
    extra: {
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      idleTimeoutMillis: 60_000,
      onConnect,
    },
    poolErrorHandler: (error) => warnSparingly('Lost a database connection', error),
    migrations: MIGRATIONS,
  });
  try {
    await dataSource.initialize();
    if (migrates) await migrate(dataSource);
    return dataSource;
  } catch (error) {
    if (dataSource.isInitialized) await dataSource.destroy();
    if (isOutage(error)) warnSparingly('Waiting for the database', error);
    throw error;
  }
}

/** A process that freezes or loses its host in a transaction must not hold its locks for hours. */
async function limitIdleTransactions(client: ClientBase): Promise<void> {
  await client.query(`SET idle_in_transaction_session_timeout = '60s'`);
}

/** A wrong password or database name, a missing right, or a server without PostGIS. */
const SETUP_FAULT = /^(28...|3D000|42501|0A000|58P01)$/;

function explainRefusal(error: unknown): unknown {
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (!SETUP_FAULT.test(code) && !isOutage(error)) return error;
  return new InputError(
    'database_unavailable',
    `Cannot use the database (${message || code}): check that DATABASE_URL names a running PostgreSQL with PostGIS.`,
  );
}
