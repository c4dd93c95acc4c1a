import { enforceLimit } from '../../limits.js';
import type { Reading } from '../../reading.js';
import type { Source } from '../../source/source.js';
import { textChunks } from '../../source/text.js';
import { parseXml, type XmlAttributes } from '../../source/xml.js';

/** An XML element, without its namespace prefix. */
export interface Element {
  name: string;
  attributes: XmlAttributes;
  children: Element[];
  text: string;
}

interface FeatureHandler {
  /** `srsName` is that of the collection's bounding box, for geometries that name none. */
  feature(element: Element, srsName: string | undefined): void;
  /** An element that is no part of a feature. */
  outside?(name: string, attributes: XmlAttributes): void;
}

/** Such as featureMember, featureMembers, and the member of WFS 2. */
const MEMBER = /members?$/i;
const GROUP = /FeatureCollection$|^Tuple$/;

/** Streams the members of a feature collection, one tree at a time. */
export function eachFeature(
  source: Source,
  reading: Reading,
  handler: FeatureHandler,
): Promise<void> {
  const outer: string[] = [];
  const open: Element[] = [];
  let elementCount = 0;
  let srsName: string | undefined;
  return parseXml(textChunks(source, reading), 'GML', {
    open(name, attributes) {
      if (open.length === 0 && (!MEMBER.test(outer.at(-1) ?? '') || GROUP.test(name))) {
        outer.push(name);
        srsName = attributes.srsName ?? srsName;
        handler.outside?.(name, attributes);
        return;
      }
      if (open.length === 0) elementCount = 0;
      enforceLimit('features', ++elementCount);
      const element: Element = { name, attributes, children: [], text: '' };
      open.at(-1)?.children.push(element);
      open.push(element);
    },
    close(_, text) {
      const element = open.pop();
      if (!element) return void outer.pop();
      element.text = text.trim();
      if (open.length === 0) handler.feature(element, srsName);
    },
  });
}

/** An attribute in any namespace, such as gml:id. */
export function attributeOf({ attributes }: Element, name: string): string | undefined {
  for (const key in attributes)
    if (key === name || key.endsWith(`:${name}`)) return attributes[key];
}
