import { enforceLimit } from '../limits.js';

const TYPES = new Map([
  ['POINT', 'Point'],
  ['MULTIPOINT', 'MultiPoint'],
  ['LINESTRING', 'LineString'],
  ['MULTILINESTRING', 'MultiLineString'],
  ['POLYGON', 'Polygon'],
  ['MULTIPOLYGON', 'MultiPolygon'],
]);
const WKT_START =
  /^\s*(?:SRID=(\d+)\s*;\s*)?(?=(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON|CURVE)|GEOMETRYCOLLECTION|CIRCULARSTRING|COMPOUNDCURVE)\s*(?:(?:ZM?|M)\s*)?(?:\(|EMPTY))/i;

/** A keyword and what its brackets hold: positions, or further groups. */
interface Group {
  keyword: string;
  items: (Group | number[])[];
}

export const looksLikeWkt = (text: string): boolean => WKT_START.test(text);

/** Reads WKT or EWKT as unchecked GeoJSON. The geometry is `{}` where the text is malformed. */
export function parseWkt(text: string): { geometry: unknown; srid: string | null } {
  const start = WKT_START.exec(text);
  const root = start && parseGroups(text.slice(start[0].length));
  return { geometry: root ? toGeometry(root) : {}, srid: start?.[1] ?? null };
}

function parseGroups(text: string): Group | null {
  const open: Group[] = [{ keyword: '', items: [] }];
  let word = '';
  for (const token of text.split(/([(),])/)) {
    if (token !== '(' && token !== ')' && token !== ',') {
      word = token.trim();
      continue;
    }
    const { items } = open[open.length - 1];
    if (token === '(') {
      const group = {
        keyword: word
          .toUpperCase()
          .replace(/(ZM?|M)$/, '')
          .trim(),
        items: [],
      };
      items.push(group);
      enforceLimit('nestingDepth', open.push(group));
    } else {
      if (word !== '' && !/EMPTY$/i.test(word)) items.push(word.split(/\s+/, 2).map(Number));
      if (token === ')') open.pop();
      if (open.length === 0) return null;
    }
  }
  if (open.length > 1) return null;
  if (/EMPTY$/i.test(word)) return { keyword: 'LINESTRING', items: [] };
  const [root, extra] = open[0].items;
  return word === '' && !extra && root && !Array.isArray(root) ? root : null;
}

function nested(item: Group | number[]): unknown[] {
  return Array.isArray(item) ? item : item.items.map(nested);
}

function positions(item: Group | number[]): number[][] {
  return Array.isArray(item) ? [item] : item.items.flatMap(positions);
}

function toGeometry(item: Group | number[]): unknown {
  if (Array.isArray(item)) return {};
  switch (item.keyword) {
    case 'GEOMETRYCOLLECTION':
      return { type: 'GeometryCollection', geometries: item.items.map(toGeometry) };
    case 'POINT':
      return { type: 'Point', coordinates: item.items[0] };
    case 'MULTIPOINT':
      return { type: 'MultiPoint', coordinates: positions(item) };
    // An arc's three points all lie on it, so they serve as its vertices.
    case 'CIRCULARSTRING':
    case 'COMPOUNDCURVE':
      return { type: 'LineString', coordinates: positions(item) };
    case 'MULTICURVE':
      return { type: 'MultiLineString', coordinates: item.items.map(positions) };
    default:
      return { type: TYPES.get(item.keyword), coordinates: nested(item) };
  }
}
