import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { ZodError } from 'zod';
import { InputError } from '../../common/input-error.js';
import { parseJsonLines } from '../storage/json-lines.js';
import {
  areKnownMigrations,
  BACKUP_FORMAT,
  headingSchema,
  headSchema,
  rowSchema,
  type Head,
  type Heading,
  type Row,
} from './backup-format.js';

/** Consecutive rows of one table. */
export interface Batch extends Heading {
  rows: Row[];
}

export interface Backup {
  head: Head;
  /** Gzip's checksum comes last, so only reading them all shows that the file is whole. */
  batches: AsyncIterable<Batch>;
}

const BATCH_CHARACTERS = 2_000_000;

/** Reads no more than the head, and refuses a file that this version cannot restore. */
export async function openBackup(input: Readable): Promise<Backup> {
  // A failure of either stream reaches whoever reads the lines.
  const lines = parseJsonLines(pipeline(input, createGunzip(), () => {}));
  const head = await readHead(lines);
  if (head.format > BACKUP_FORMAT || !areKnownMigrations(head.migrations)) {
    throw new InputError(
      'backup_too_new',
      `The backup was made by a newer Curbline (${head.version}): restore it with that version or a later one.`,
    );
  }
  return { head, batches: readBatches(lines) };
}

export function damagedBackup(cause: string): InputError {
  return new InputError(
    'invalid_backup',
    `The backup is damaged (${cause}), so nothing was restored: use another copy.`,
  );
}

async function readHead(lines: AsyncGenerator<unknown>): Promise<Head> {
  try {
    return headSchema.parse((await lines.next()).value);
  } catch (error) {
    if (!isFaultOfContent(error)) throw error;
    throw new InputError(
      'invalid_backup',
      'The file is damaged or is no Curbline backup: give one made by `curbline backup FILE`, as PowerShell 5 damages what passes through > or |.',
    );
  }
}

async function* readBatches(lines: AsyncIterable<unknown>): AsyncGenerator<Batch> {
  let heading: Heading | undefined;
  const rows: Row[] = [];
  let characters = 0;
  try {
    for await (const line of lines) {
      const isRow = Array.isArray(line);
      if (heading && (!isRow || characters >= BATCH_CHARACTERS)) {
        yield { ...heading, rows: rows.splice(0) };
        characters = 0;
      }
      if (!isRow) {
        heading = headingSchema.parse(line);
        continue;
      }
      const row = rowSchema.parse(line);
      if (row.length !== heading?.columns.length) throw damagedBackup('a row fits no table');
      rows.push(row);
      for (const value of row) characters += value?.length ?? 0;
    }
  } catch (error) {
    throw isFaultOfContent(error) ? damagedBackup('it is cut short or altered') : error;
  }
  if (heading) yield { ...heading, rows };
}

function isFaultOfContent(error: unknown): boolean {
  const isOfGzip = String((error as NodeJS.ErrnoException).code).startsWith('Z_');
  return isOfGzip || error instanceof SyntaxError || error instanceof ZodError;
}
