import { enforceLimit } from '../limits.js';
import { shapeGeometry, type ParsedGeometry, type Shape } from './shape.js';

/** By type code, from 1. */
const KEYWORDS = [
  'POINT',
  'LINESTRING',
  'POLYGON',
  'MULTIPOINT',
  'MULTILINESTRING',
  'MULTIPOLYGON',
  'GEOMETRYCOLLECTION',
  'CIRCULARSTRING',
  'COMPOUNDCURVE',
  'CURVEPOLYGON',
  'MULTICURVE',
  'MULTISURFACE',
];
/** EWKB flags these in the type code. ISO WKB adds 1000 for Z and 2000 for M instead. */
const [HAS_Z, HAS_M, HAS_SRID] = [0x8000_0000, 0x4000_0000, 0x2000_0000];
/** With the prefixes of SQL Server and PostgreSQL. The shortest geometry, a point, has 21 bytes. */
const HEX_WKB = /^(?:0x|\\\\?x)?(0[01][0-9a-f]{40})/i;

/** Reads WKB or EWKB. */
export function parseWkb(bytes: Uint8Array): ParsedGeometry {
  const reader = new WkbReader(bytes);
  try {
    const shape = reader.shape(0);
    return { geometry: reader.isAtEnd() ? shapeGeometry(shape) : {}, srid: reader.srid };
  } catch (error) {
    if (error instanceof RangeError) return { geometry: {}, srid: null };
    throw error;
  }
}

export const parseHexWkb = (text: string): ParsedGeometry =>
  parseWkb(Buffer.from(text.replace(/^(0x|\\+x)/i, ''), 'hex'));

/** The keyword of the geometry whose hex digits start `text`; undefined for other text. */
export function hexWkbKeyword(text: string): string | undefined {
  const start = HEX_WKB.exec(text)?.[1];
  if (!start) return undefined;
  const bytes = Buffer.from(start, 'hex');
  return decodeType(bytes[0] === 1 ? bytes.readUInt32LE(1) : bytes.readUInt32BE(1))?.keyword;
}

function decodeType(code: number): { keyword: string; dimensions: number } | undefined {
  const iso = code & ~(HAS_Z | HAS_M | HAS_SRID);
  const keyword = KEYWORDS[(iso % 1000) - 1];
  if (!keyword || iso >= 4000) return undefined;
  const flagged = [HAS_Z, HAS_M].filter((flag) => code & flag).length;
  return { keyword, dimensions: [2 + flagged, 3, 3, 4][Math.floor(iso / 1000)] };
}

/** Throws a RangeError where the bytes are malformed. */
class WkbReader {
  srid: string | null = null;
  private readonly view: DataView;
  private at = 0;
  private littleEndian = true;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  isAtEnd(): boolean {
    return this.at === this.view.byteLength;
  }

  shape(depth: number): Shape {
    enforceLimit('nestingDepth', depth);
    this.littleEndian = this.view.getUint8(this.at++) === 1;
    const code = this.integer();
    const type = decodeType(code);
    if (!type) throw new RangeError('unknown geometry type');
    if (code & HAS_SRID) this.srid = String(this.integer());
    const { keyword, dimensions } = type;
    const positions = (): number[][] => this.list(() => this.position(dimensions));
    switch (keyword) {
      case 'POINT':
        // An empty point has NaN for coordinates.
        return { keyword, items: [this.position(dimensions)].filter(([x]) => !Number.isNaN(x)) };
      case 'LINESTRING':
      case 'CIRCULARSTRING':
        return { keyword, items: positions() };
      case 'POLYGON':
        return { keyword, items: this.list(() => ({ keyword: '', items: positions() })) };
      default:
        return { keyword, items: this.list(() => this.shape(depth + 1)) };
    }
  }

  private integer(): number {
    this.at += 4;
    return this.view.getUint32(this.at - 4, this.littleEndian);
  }

  private position(dimensions: number): number[] {
    const { view, at, littleEndian } = this;
    this.at += 8 * dimensions;
    return [view.getFloat64(at, littleEndian), view.getFloat64(at + 8, littleEndian)];
  }

  private list<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.integer(); left > 0; left--) items.push(read());
    return items;
  }
}
