import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import multer, { MulterError, type StorageEngine } from 'multer';
import { InputError } from '../../common/input-error.js';
import { oneLine } from '../../exports/text.js';
import { MIB } from '../../platform/config.js';
import { isOutage } from '../../platform/database/outage.js';
import type { Sql } from '../../platform/database/sql.js';
import { writeBlob } from '../../platform/storage/blobs.js';
import { HttpProblem } from '../problem.js';
import type { ApiRequest, StoredFile } from './api-request.js';
import type { BodyReader } from './json-body.js';

const FIELD_BYTES = MIB;
const MOST_FIELDS = 8;
const LONGEST_NAME = 200;
const FORM_HINT =
  'send multipart/form-data with one file as "file", and "name" and "options" as text, as in curl -F file=@streets.zip';

/** Streams the file of a multipart form into the database, and leaves its other fields as the body. */
export function uploadBodyReader(sql: Sql, limitMb: number): BodyReader {
  const parse = multer({
    storage: blobStorage(sql),
    defParamCharset: 'utf8',
    limits: { fileSize: limitMb * MIB, files: 1, fields: MOST_FIELDS, fieldSize: FIELD_BYTES },
  }).single('file');
  const tooLarge = (): HttpProblem =>
    new HttpProblem(413, 'file_too_large', `The file is over ${limitMb} MB: zip or clip it.`);

  return async (request, response) => {
    if (Number(request.get('Content-Length')) > limitMb * MIB + FIELD_BYTES) throw tooLarge();
    const error = await new Promise<unknown>((resolve) => void parse(request, response, resolve));
    if (error instanceof MulterError && error.code === 'LIMIT_FILE_SIZE') throw tooLarge();
    if (isOutage(error) || (error instanceof Error && 'query' in error)) throw error;
    if (error || !(request as ApiRequest).storedFile) {
      const fault = error instanceof Error ? error.message.toLowerCase() : 'no file';
      throw new InputError('invalid_input', `Cannot read the upload (${fault}): ${FORM_HINT}.`);
    }
    request.body = {
      ...(request.body as object),
      file: (request as ApiRequest).storedFile!.sha256,
    };
  };
}

function blobStorage(sql: Sql): StorageEngine {
  return {
    _handleFile(request, { stream, originalname }, done) {
      store(sql, stream, originalname).then((file) => {
        (request as ApiRequest).storedFile = file;
        done(null, {});
      }, done);
    },
    // Housekeeping deletes a blob that nothing refers to.
    _removeFile: (_request, _file, done) => done(null),
  };
}

async function store(sql: Sql, stream: Readable, name: string): Promise<StoredFile> {
  const hash = createHash('sha256');
  async function* hashed(): AsyncGenerator<Buffer> {
    for await (const bytes of stream.iterator({ destroyOnReturn: false })) {
      hash.update(bytes as Buffer);
      yield bytes;
    }
  }
  const blobId = await writeBlob(sql, hashed());
  return { blobId, name: oneLine(name).slice(0, LONGEST_NAME), sha256: hash.digest('hex') };
}
