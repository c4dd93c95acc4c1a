import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../common/input-error.js';
import { explainFileError } from './file-error.js';

/** Reads a JSON file, or standard input for `-`. */
export async function readJsonFile(path: string): Promise<unknown> {
  const subject = path === '-' ? 'Standard input' : `"${path}"`;
  const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path)).catch((error) => {
    throw explainFileError(error, 'read', path);
  });
  return parseJson(decode(bytes, subject), subject);
}

/** Reads the value of a flag that takes JSON or `@file`. */
export async function readJsonOption(flag: string, value: string | undefined): Promise<unknown> {
  if (value === undefined) return undefined;
  if (value.startsWith('@')) return readJsonFile(value.slice(1));
  if (/^[^[{]*\.json$/i.test(value)) {
    throw new InputError('invalid_json', `To read ${flag} from a file, write ${flag} @${value}.`);
  }
  return parseJson(value, `The value of ${flag}`);
}

/** As `readJsonOption`, for a flag that takes an object. */
export async function readJsonObject(
  flag: string,
  value: string | undefined,
): Promise<Record<string, unknown>> {
  const json = await readJsonOption(flag, value ?? '{}');
  if (typeof json === 'object' && json !== null && !Array.isArray(json)) return { ...json };
  throw new InputError('invalid_input', `The value of ${flag} must be a JSON object.`);
}

/** JSON starts with an ASCII character, so UTF-16 shows a zero byte even with no byte-order mark. */
function decode(bytes: Buffer, subject: string): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) {
    return new TextDecoder('utf-16le').decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || first === 0) {
    return new TextDecoder('utf-16be').decode(bytes);
  }
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  throw new InputError('invalid_encoding', `${subject} is not Unicode text; save it as UTF-8.`);
}

function parseJson(text: string, subject: string): unknown {
  if (text.trim() === '') throw new InputError('invalid_json', `${subject} is empty.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const fault = (error as SyntaxError).message
      .replace(/, (?:\.{3})?"(.*)"(?:\.{3})? is not valid JSON$/s, ' near «$1»')
      .replace(/ \(line \d+ column \d+\)$/, '')
      .replace(/(?: in JSON)? at position (\d+)/, (_, offset) => ` at ${place(text, +offset)}`);
    throw new InputError('invalid_json', `${subject} is not valid JSON: ${fault}.`);
  }
}

function place(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}
