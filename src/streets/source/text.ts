import { isAscii, isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { InputError } from '../../common/input-error.js';
import type { Reading } from '../reading.js';
import { quote } from '../wording.js';
import { CHUNK_BYTES, type Source } from './source.js';

const SAMPLE_BYTES = 4 * 1024 * 1024;

/** A wide encoding or UTF-8 that the first bytes give away, by a byte-order mark or by zeros. */
export function markedEncoding(head: Buffer): string | null {
  const start = head.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe0000|(?!00)..000000)/.test(start)) return 'utf-32le';
  if (start === '0000feff') return 'utf-32be';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00(?!00)..00(?!00)..)/.test(start)) return 'utf-16be';
  return null;
}

/** Enough of the text to tell its format. */
export function peekText(head: Buffer): string {
  return iconv.decode(head, markedEncoding(head) ?? 'utf-8');
}

export function chosenEncoding(reading: Reading): string | null {
  const { encoding } = reading.options;
  if (encoding === undefined) return null;
  if (iconv.encodingExists(encoding) && !/^(base64|hex)$/i.test(encoding)) return encoding;
  throw new InputError(
    'unknown_encoding',
    `The encoding ${quote(encoding)} is unknown; use a name such as utf-8, windows-1252 or shift_jis.`,
  );
}

/** Picks a legacy encoding for bytes that are not UTF-8, and warns with a word to judge it by. */
export function guessEncoding(bytes: Buffer, reading: Reading): string {
  const from = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - 20);
  const text = bytes.toString('latin1', from, from + SAMPLE_BYTES);
  const words = text.match(/[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]*/g) ?? [];
  const sample = words.slice(0, 5000).join(' ');
  // Detection is poor on the odd accent in Latin text, but good on other scripts.
  const isLatin = sample.replace(/[^\x80-\xff]/g, '').length < 0.5 * sample.length;
  const detected = isLatin || sample.length < 20 ? null : chardet.detect(latin1Bytes(sample));
  const encoding = detected && iconv.encodingExists(detected) ? detected : 'windows-1252';
  const example = iconv.decode(latin1Bytes(words[0] ?? ''), encoding);
  reading.warn(
    'encoding_guessed',
    `The text is not UTF-8 and was read as ${encoding}; if ${quote(example)} looks wrong, set the encoding option.`,
  );
  return encoding;
}

const latin1Bytes = (text: string): Buffer => Buffer.from(text, 'latin1');

function declaredLegacyEncoding(head: Buffer): string | null {
  const name = /^\s*<\?xml[^>]*encoding=["']([\w.:-]+)/.exec(head.toString('latin1', 0, 200))?.[1];
  return name && !/^utf/i.test(name) && iconv.encodingExists(name) ? name : null;
}

/** UTF-8, but for the odd stray byte or a character that a chunk or a field's width cut in two. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const from = bytes.findIndex((byte) => byte >= 0x80);
  const sample = bytes.subarray(from, from + SAMPLE_BYTES);
  // The decoder holds back a last character that is incomplete.
  const text = new StringDecoder().write(sample);
  const valid = text.match(/[\u0080-\ufffc]/g)?.length ?? 0;
  const broken = text.match(/\ufffd/g)?.length ?? 0;
  return valid >= broken && (valid > 0 || bytes.length >= CHUNK_BYTES);
}

async function* largeChunks(source: Source): AsyncIterable<Buffer> {
  let held: Buffer[] = [];
  let length = 0;
  for await (const chunk of source.chunks()) {
    held.push(chunk);
    if ((length += chunk.length) < CHUNK_BYTES) continue;
    yield held.length === 1 ? chunk : Buffer.concat(held);
    [held, length] = [[], 0];
  }
  if (length > 0) yield Buffer.concat(held);
}

/** Decodes in one pass: ASCII is the same in all candidates, so the choice waits for other bytes. */
export async function* textChunks(source: Source, reading: Reading): AsyncIterable<string> {
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  let encoding: string | null | undefined;
  for await (const chunk of largeChunks(source)) {
    if (encoding === undefined)
      encoding = markedEncoding(chunk) ?? chosenEncoding(reading) ?? declaredLegacyEncoding(chunk);
    if (encoding === null && !isAscii(chunk))
      encoding = isMostlyUtf8(chunk) ? 'utf-8' : guessEncoding(chunk, reading);
    if (encoding !== null) decoder ??= iconv.getDecoder(encoding);
    reading.encoding = encoding ?? 'utf-8';
    const text = decoder ? decoder.write(chunk) : chunk.toString('latin1');
    warnOfLostCharacters(text, reading);
    yield text;
  }
  yield decoder?.end() ?? '';
}

export function warnOfLostCharacters(text: string, reading: Reading): void {
  if (!text.includes('\ufffd')) return;
  reading.warn(
    'encoding_mismatch',
    `Some characters are not valid ${reading.encoding ?? 'utf-8'} and show as \ufffd; set the encoding option or export the file as UTF-8.`,
  );
}
