import type { RawFeature } from '../../reading.js';
import { attributeOf, type Element } from './features.js';
import { isGeometry } from './geometry.js';

/** Without a leading zero, and with few enough digits to keep them all. */
const NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d+)?$/;
/** An id such as "12.10", which is not the same as "12.1". Padded numbers have more zeros. */
const CODE = /\.(?=\d{2,3}$)\d*[1-9]0+$/;

/** A nested value is named after its property and itself, as in "geographicalName.text". */
export function attributesOf(feature: Element): Record<string, unknown> {
  const values = new Map<string, string[]>();
  const add = (name: string, value: string): void => {
    if (!values.has(name)) values.set(name, []);
    if (value !== '') values.get(name)!.push(value);
  };
  const addLeaves = (element: Element, property: Element): void => {
    if (element !== property && isGeometry(element)) return;
    for (const child of element.children) addLeaves(child, property);
    if (element.children.length > 0) return;
    const name = element === property ? element.name : `${property.name}.${element.name}`;
    add(name, element.text || linkText(element));
    if (element.attributes.uom) add(`${name}_uom`, element.attributes.uom);
  };
  for (const property of feature.children)
    if (property.name !== 'boundedBy') addLeaves(property, property);
  return Object.fromEntries(
    [...values].map(([name, list]) => [name, list.length > 1 ? list : list[0]]),
  );
}

/** A link is never followed. One into a code list ends with its code. */
function linkText(element: Element): string {
  const href = attributeOf(element, 'href') ?? '';
  return /\/codelist\//i.test(href) ? href.slice(href.lastIndexOf('/') + 1) : href;
}

/** Makes numbers of the attributes that hold nothing else, so that no schema is needed. */
export function convertNumbers(features: RawFeature[]): void {
  const textual = new Set<string>();
  for (const { attributes } of features) {
    for (const [name, value] of Object.entries(attributes))
      if (typeof value === 'string' && (!NUMBER.test(value) || CODE.test(value))) textual.add(name);
  }
  for (const { attributes } of features) {
    for (const [name, value] of Object.entries(attributes))
      if (value !== null && !textual.has(name)) attributes[name] = Number(value);
  }
}
