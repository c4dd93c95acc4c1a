import { enforceLimit } from '../limits.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source/source.js';
import { textChunks } from '../source/text.js';
import { parseXml, type XmlAttributes, type XmlHandler } from '../source/xml.js';

const TABLE_ROW = /<t[dh][^<>]*>([^<]+)<\/t[dh]>\s*<td[^<>]*>([^<]*)<\/td>\s*<\/tr>/gi;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' };

export function readKml(source: Source, reading: Reading): Promise<void> {
  reading.format = 'KML';
  return parseXml(textChunks(source, reading), 'KML', new KmlHandler(reading));
}

/** All placemarks make one layer; the attribute `folder` tells a rule where each one stood. */
class KmlHandler implements XmlHandler {
  private readonly folders: string[] = [];
  private id: string | undefined;
  private attributes = new Map<string, string>();
  private geometries: unknown[] = [];
  private paths: number[][][] = [];
  private track: number[][] = [];
  private dataName = '';

  constructor(private readonly reading: Reading) {}

  open(name: string, attributes: XmlAttributes): void {
    if (name === 'Folder') this.folders.push('');
    else if (name === 'Data' || name === 'SimpleData') this.dataName = attributes.name ?? '';
    else if (name === 'Placemark') {
      this.id = attributes.id;
      this.attributes = new Map();
      this.geometries = [];
      this.paths = [];
    } else if (name === 'NetworkLink') {
      this.reading.warn(
        'link_not_followed',
        'The file links to other KML, which is never fetched; save the linked layer itself.',
      );
    }
  }

  close(name: string, text: string, parent: string | undefined): void {
    switch (name) {
      case 'name':
        if (parent === 'Folder') this.folders[this.folders.length - 1] = text;
        if (parent === 'Placemark') this.attributes.set('name', text);
        break;
      case 'description':
        if (parent === 'Placemark') this.readDescription(text);
        break;
      case 'value':
      case 'SimpleData':
        if (name === 'SimpleData' || parent === 'Data') this.attributes.set(this.dataName, text);
        break;
      case 'coordinates':
        this.paths.push(parseCoordinates(text));
        break;
      case 'coord':
        enforceLimit('vertices', this.track.push(text.trim().split(/\s+/, 2).map(Number)));
        break;
      case 'Folder':
        this.folders.pop();
        break;
      case 'Placemark':
        this.addPlacemark();
        break;
      default:
        this.closeGeometry(name, parent);
    }
  }

  private closeGeometry(name: string, parent: string | undefined): void {
    const add = (type: string, coordinates: unknown): void =>
      void this.geometries.push({ type, coordinates: coordinates ?? [] });
    if (name === 'Point') add('Point', this.paths.pop()?.[0]);
    else if (name === 'Polygon') add('Polygon', this.paths.splice(0));
    else if (name === 'Track') add('LineString', this.track.splice(0));
    else if (name === 'LineString' || (name === 'LinearRing' && !parent?.endsWith('BoundaryIs')))
      add('LineString', this.paths.pop());
  }

  /** ArcGIS writes a feature's attributes only as an HTML table in its description. */
  private readDescription(html: string): void {
    const rows = [...html.matchAll(TABLE_ROW)];
    if (rows.length === 0) this.attributes.set('description', html);
    for (const [, name, value] of rows) this.attributes.set(unescape(name), unescape(value));
  }

  private addPlacemark(): void {
    const folder = this.folders.at(-1);
    if (folder && !this.attributes.has('folder')) this.attributes.set('folder', folder);
    const geometry = { type: 'GeometryCollection', geometries: this.geometries };
    this.reading.add(geometry, Object.fromEntries(this.attributes), this.id);
  }
}

function unescape(html: string): string {
  return html.replace(/&(amp|lt|gt|quot|nbsp);/g, (_, name: string) => ENTITIES[name]);
}

function parseCoordinates(text: string): number[][] {
  const tuples = text.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').split(' ').filter(Boolean);
  return tuples.map((tuple) => tuple.split(',', 2).map((part) => (part ? Number(part) : NaN)));
}
