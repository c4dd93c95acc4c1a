import type { ClientBase } from 'pg';
import 'reflect-metadata';
import { DataSource, DefaultNamingStrategy, type DataSourceOptions } from 'typeorm';
import { MIGRATIONS } from '../../../migrations/index.js';
import { InputError } from '../../common/input-error.js';
import type { Config } from '../config.js';
import { startEmbedded } from '../embedded/start-embedded.js';
import { warnSparingly } from '../log.js';
import { isTlsFault } from '../server-url.js';
import { clientOptions } from './database-client.js';
import { migrate } from './migrate.js';
import { DISK_FULL, isOutage, outlastOutage, START_PATIENCE_S } from './outage.js';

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
    entities,
    installExtensions: false,
    namingStrategy: new SnakeCaseColumns(),
    extra: { ...clientOptions(url), idleTimeoutMillis: 60_000, onConnect },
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

/** A wrong password or database name, a missing right, a server without PostGIS, or a pooler's refusal. */
const SETUP_FAULT = /^(28...|3D000|42501|0A000|58P01|08P01)$/;

function explainRefusal(error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  const advice = adviceOn(error as NodeJS.ErrnoException);
  if (!advice) return error;
  return new InputError(
    'database_unavailable',
    `Cannot use the database (${message || code}): ${advice}.`,
  );
}

function adviceOn(error: NodeJS.ErrnoException): string | undefined {
  const { code = '', message, syscall } = error;
  if (isTlsFault(error) || syscall === 'open' || /SSL|no encryption/.test(message)) {
    return 'check sslmode and sslrootcert in DATABASE_URL';
  }
  if (code === '28P01') return 'check the password in DATABASE_URL, and write a % in it as %25';
  if (code === '42501') return 'docs/operations.md tells what the role needs';
  if (code === DISK_FULL) return 'free some space on its disk';
  if (SETUP_FAULT.test(code) || isOutage(error) || code === 'ERR_INVALID_URL') {
    return 'check that DATABASE_URL names a running PostgreSQL with PostGIS';
  }
  return undefined;
}
