import { kindOfType, type LayerKind } from '../../geometry/geojson.js';
import type { Position } from '../../network.js';
import { wholeCircle } from '../curves.js';
import { shapeGeometry, type Shape } from '../shape.js';
import { attributeOf, type Element } from './features.js';
import type { Srs } from './srs-name.js';

const GEOMETRY =
  /^((Multi)?(Point|LineString|Polygon)|(Multi|Composite|Orientable)?(Curve|Surface)|MultiGeometry|LinearRing)$/;
/** Lines given by points that lie on them. */
const POLYLINE = /^(LineString(Segment)?|LinearRing|Geodesic(String)?|CubicSpline)$/;
/** Lines made of others, end to end. */
const CHAIN = /^((Composite|Orientable)?Curve|Ring)$/;
const POLYGON = /^(Polygon(Patch)?|Rectangle|Triangle)$/;
const COLLECTION = /^(Multi|(Composite|Orientable)?Surface$)/;

export const isGeometry = ({ name, children }: Element): boolean =>
  children.length > 0 && GEOMETRY.test(name);

export const kindOfElement = ({ name }: Element): LayerKind | null => kindOfType(name);

/** A value that an element or its first descendants give, such as `srsName`. */
export function declaredIn(element: Element | undefined, name: string): string | undefined {
  return element && (element.attributes[name] ?? declaredIn(element.children[0], name));
}

/** Unchecked GeoJSON; `{}` where it is malformed, of an unknown kind, or in part a link. */
export function gmlGeometry(element: Element, srs: Srs): unknown {
  try {
    return shapeGeometry(shapeOf(element, srs));
  } catch (error) {
    if (error instanceof RangeError) return {};
    throw error;
  }
}

function shapeOf(element: Element, inherited: Srs): Shape {
  const { name } = element;
  const srs = { ...inherited, dimensions: dimensionsOf(element) || inherited.dimensions };
  const parts = (): Shape[] => partsOf(element).map((part) => shapeOf(part, srs));
  if (name === 'Point') return { keyword: 'POINT', items: positionsOf(element, srs) };
  if (POLYLINE.test(name)) return { keyword: 'LINESTRING', items: positionsOf(element, srs) };
  if (name === 'Arc' || name === 'ArcString')
    return { keyword: 'CIRCULARSTRING', items: positionsOf(element, srs) };
  if (name === 'Circle')
    return { keyword: 'CIRCULARSTRING', items: wholeCircle(positionsOf(element, srs)) };
  if (CHAIN.test(name)) {
    const chain = { keyword: 'COMPOUNDCURVE', items: parts() };
    return element.attributes.orientation === '-' ? reversed(chain) : chain;
  }
  if (POLYGON.test(name)) return { keyword: 'CURVEPOLYGON', items: parts() };
  if (!COLLECTION.test(name)) throw new RangeError(`unknown geometry ${name}`);
  return { keyword: 'GEOMETRYCOLLECTION', items: parts() };
}

function reversed({ keyword, items }: Shape): Shape {
  return {
    keyword,
    items: items.toReversed().map((item) => (Array.isArray(item) ? item : reversed(item))),
  };
}

/** GML wraps each part in a property, such as `exterior`, `segments` or `curveMember`. */
function partsOf({ children }: Element): Element[] {
  return children.flatMap((property) => {
    if (property.children.length === 0 && attributeOf(property, 'href'))
      throw new RangeError('links are not followed');
    return property.name === 'metaDataProperty' ? [] : property.children;
  });
}

const dimensionsOf = ({ attributes }: Element): number =>
  Number(attributes.srsDimension ?? attributes.dimension);

function positionsOf(element: Element, srs: Srs): Position[] {
  return tuplesOf(element, srs.dimensions).map(([a, b]) => (srs.northFirst ? [b, a] : [a, b]));
}

function tuplesOf(element: Element, dimensions: number): number[][] {
  const { name, text, attributes, children } = element;
  switch (name) {
    case 'pos':
      return [numbersIn(text)];
    case 'coord':
      return [children.map((axis) => Number(axis.text))];
    case 'coordinates':
      return parseCoordinates(text, attributes.cs, attributes.ts, attributes.decimal);
    case 'posList': {
      const numbers = numbersIn(text);
      const step = dimensionsOf(element) || numbers.length / Number(attributes.count) || dimensions;
      if (!(step >= 2) || numbers.length % step !== 0) throw new RangeError('half a position');
      return Array.from({ length: numbers.length / step }, (_, at) =>
        numbers.slice(at * step, at * step + 2),
      );
    }
    default:
      if (children.length === 0 && attributeOf(element, 'href'))
        throw new RangeError('links are not followed');
      return children.flatMap((child) => tuplesOf(child, dimensions));
  }
}

const numbersIn = (text: string): number[] => (text === '' ? [] : text.split(/\s+/).map(Number));

/** GML 2 lets a file choose what separates coordinates, positions and decimals. */
function parseCoordinates(text: string, cs = ',', ts = ' ', decimal = '.'): number[][] {
  const tidy = text.replace(/\s+/g, ' ').replaceAll(`${cs} `, cs);
  return tidy
    .split(ts.trim() || ' ')
    .filter((tuple) => tuple.trim() !== '')
    .map((tuple) => tuple.trim().split(cs, 2))
    .map((parts) => parts.map((part) => (part ? Number(part.replace(decimal, '.')) : NaN)));
}
