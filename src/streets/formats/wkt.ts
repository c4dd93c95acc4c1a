import { enforceLimit } from '../limits.js';
import { shapeGeometry, type ParsedGeometry, type Shape } from './shape.js';

const WKT_START =
  /^\s*(?:SRID=(\d+)\s*;\s*)?(?=(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON|CURVE|SURFACE)|GEOMETRYCOLLECTION|CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON)\s*(?:(?:ZM?|M)\s*)?(?:\(|EMPTY))/i;

export const looksLikeWkt = (text: string): boolean => WKT_START.test(text);

/** Reads WKT or EWKT. */
export function parseWkt(text: string): ParsedGeometry {
  const start = WKT_START.exec(text);
  const root = start && parseShape(text.slice(start[0].length));
  return { geometry: root ? shapeGeometry(root) : {}, srid: start?.[1] ?? null };
}

function parseShape(text: string): Shape | null {
  const open: Shape[] = [{ keyword: '', items: [] }];
  let word = '';
  for (const token of text.split(/([(),])/)) {
    if (token !== '(' && token !== ')' && token !== ',') {
      word = token.trim();
      continue;
    }
    const { items } = open[open.length - 1];
    if (token === '(') {
      const shape = {
        keyword: word
          .toUpperCase()
          .replace(/(ZM?|M)$/, '')
          .trim(),
        items: [],
      };
      items.push(shape);
      enforceLimit('nestingDepth', open.push(shape));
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
