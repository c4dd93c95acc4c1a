import { cleanAttributes, parseNested, valueOf } from '../attributes/values.js';
import type { Findings } from '../findings.js';
import { isRecord, pathsOf } from '../geometry/geojson.js';
import type { Attributes } from '../network.js';
import type { RawFeature } from '../reading.js';

/** GDAL's, and osm2pgsql's or pyrosm's. */
export const PACKED_COLUMN = /^(other_tags|all_tags|tags)$/i;
const SHAPEFILE_TEXT_BYTES = 254;
const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
const HSTORE_PAIR = new RegExp(String.raw`${QUOTED}\s*=>\s*(?:${QUOTED}|NULL)\s*,?\s*`, 'ys');
const JSON_PAIR = new RegExp(String.raw`\{?\s*${QUOTED}\s*:\s*${QUOTED}\s*,?\s*`, 'ys');

/** Makes attributes of the tags that an export packs into `column`. False if it holds none. */
export function unpackTags(features: RawFeature[], column: string, findings: Findings): boolean {
  const textIn = ({ attributes }: RawFeature): string => String(valueOf(attributes, column) ?? '');
  const hasLongTexts = features.some((feature) => textIn(feature).length > SHAPEFILE_TEXT_BYTES);
  let found = false;
  for (const feature of features) {
    const text = textIn(feature);
    if (!/^["{]/.test(text)) continue;
    const { tags, isWhole } = parseTags(text);
    found ||= Object.keys(tags).length > 0;
    const attributes = (feature.attributes = {
      ...feature.attributes,
      ...tags,
      ...filled(feature.attributes),
    });
    // The cut may also fall between two tags.
    const isFull =
      !hasLongTexts && [text.length, Buffer.byteLength(text)].includes(SHAPEFILE_TEXT_BYTES);
    if ((isWhole && !isFull) || (attributes.highway ?? attributes.HIGHWAY) == null) continue;
    findings.note({
      kind: 'oneway_tags_cut',
      message: 'Its tags are cut off, so a one-way or a limit may be missing.',
      at: pathsOf(feature.geometry).length > 0 ? pathsOf(feature.geometry) : null,
      sourceId: attributes.osm_id?.toString() ?? feature.id,
    });
  }
  return found;
}

const filled = (attributes: Attributes): Attributes =>
  Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== null));

/** Reads hstore or JSON, and of text that is cut off, the tags before the cut. */
function parseTags(text: string): { tags: Attributes; isWhole: boolean } {
  const parsed = parseNested(text);
  if (isRecord(parsed)) return { tags: cleanAttributes(parsed), isWhole: true };
  const pair = text.startsWith('{') ? JSON_PAIR : HSTORE_PAIR;
  const unescape = (part?: string): string | null => part?.replace(/\\(.)/gs, '$1') ?? null;
  const entries: [string, string | null][] = [];
  let end = (pair.lastIndex = 0);
  for (let match = pair.exec(text); match; match = pair.exec(text)) {
    entries.push([unescape(match[1])!, unescape(match[2])]);
    end = pair.lastIndex;
  }
  const isWhole = pair === HSTORE_PAIR && end === text.length && !text.endsWith(',');
  return { tags: cleanAttributes(Object.fromEntries(entries)), isWhole };
}
