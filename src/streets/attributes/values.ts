import { isRecord } from '../geometry/geojson.js';
import type { Attributes, AttributeValue } from '../network.js';

/** PostgreSQL stores neither NUL nor half a surrogate pair. */
const UNSTORABLE = /[\0\p{Cs}]/gu;

export function cleanText(text: string): string {
  return text.replace(UNSTORABLE, '').trim();
}

export function cleanValue(value: unknown): AttributeValue {
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (typeof value === 'boolean') return value;
  if (value == null) return null;
  const text = cleanText(typeof value === 'string' ? value : JSON.stringify(value));
  return text === '' || (text.length === 6 && text.toLowerCase() === '<null>') ? null : text;
}

/** Flat, trimmed attributes. Changes `properties` in place where it can, which spares a copy. */
export function cleanAttributes(properties: unknown): Attributes {
  if (!isRecord(properties)) return {};
  let attributes = properties;
  if (isRecord(properties.tags)) {
    const { tags, ...others } = properties;
    attributes = { ...others, ...tags };
  }
  let hasUntidyName = false;
  for (const name in attributes) {
    attributes[name] = cleanValue(attributes[name]);
    hasUntidyName ||= cleanText(name) !== name;
  }
  if (!hasUntidyName) return attributes as Attributes;
  const entries = Object.entries(attributes as Attributes);
  return Object.fromEntries(entries.map(([name, value]) => [cleanText(name), value]));
}

/** Reads an attribute, but nothing that every object inherits, such as "constructor". */
export function valueOf(attributes: Attributes, field: string | null): AttributeValue {
  return field !== null && Object.hasOwn(attributes, field) ? attributes[field] : null;
}

/** Letters and digits only, in lower case and without accents, so that spellings compare equal. */
export function simplify(text: string): string {
  return text
    .normalize('NFD')
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The number that a value starts with, as in "50", "30 mph" or "2,0"; NaN if there is none. */
export function leadingNumber(value: AttributeValue): number {
  if (typeof value === 'number') return value;
  if (typeof value !== 'string') return NaN;
  return parseFloat(value.normalize('NFKC').replace(',', '.').replace('−', '-'));
}

/** Remembers the answers of `interpret`, since a field has few values and many features. */
export function perValue<Result>(
  interpret: (value: AttributeValue) => Result,
): (value: AttributeValue) => Result {
  const known = new Map<AttributeValue, Result>();
  return (value) => {
    if (!known.has(value)) known.set(value, interpret(value));
    return known.get(value)!;
  };
}

export const textOf = (value: AttributeValue): string | null => value?.toString() ?? null;
export const isYes = (value: AttributeValue): boolean =>
  value !== null && /^(1|t|y|yes|true|j|ja|oui|si)$/i.test(String(value));
export const isNo = (value: AttributeValue): boolean =>
  value !== null && /^(0|f|n|no|false|nein|nee|non)$/i.test(String(value));

/** The words of a name or value, simplified and parted by spaces: "ownedBy_2" gives "owned by 2". */
export function wordsOf(value: AttributeValue): string {
  return String(value ?? '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .map(simplify)
    .filter(Boolean)
    .join(' ');
}

/** More than any real value has, and too few to overflow the stack when they are nested. */
const MOST_BRACKETS = 2000;
const PYTHON_TOKEN =
  /"[^"\\]*(?:\\.[^"\\]*)*"?|'([^'\\]*(?:\\.[^'\\]*)*)'?|\b(?:True|False|None|nan|NULL)\b/gs;

/** A list or object that a flat format keeps as text, in JSON or as Python prints it. */
export function parseNested(value: AttributeValue): unknown {
  if (typeof value !== 'string' || !/^[[{]/.test(value)) return undefined;
  if (value.split(/[[{]/, MOST_BRACKETS).length === MOST_BRACKETS) return undefined;
  const json = value.replace(PYTHON_TOKEN, (token, quoted?: string) => {
    if (quoted !== undefined) return JSON.stringify(quoted.replace(/\\(.)/g, '$1'));
    if (token.startsWith('"')) return token;
    return /^(True|False)$/.test(token) ? token.toLowerCase() : 'null';
  });
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
