import type { AttributeSummary } from '../report.js';
import type { OsmExport } from './osm-export.js';

const TAG_READ =
  /^(highway|name|ref|oneway|lanes|layer|bridge|tunnel|junction|service|area|access|vehicle|motor_vehicle|motorcar|hgv|goods|max(speed|height|width|weight|length|axleload))(:|$)/;
/** In a city's own file, "Access" or "MaxHeight" need not have the tag's values or units. */
const CITY_MEANING = /^(access|area|service|vehicle|goods|hgv|max(?!speed).*)$/;

/** The tag that a column stands for, where a GIS has changed its case, colons or length. */
export const tagNamed = (column: string): string =>
  column
    .toLowerCase()
    .replace(/^motor_vehi$/, 'motor_vehicle')
    .replace(/_(?=forward|backward|both_ways|conditional|physical|hgv|bicycle|bus|psv)/g, ':');

/** Sorts a file's columns into OpenStreetMap's tags and a city's own fields. */
export class TagNames {
  /** Tag → its column, where the two differ. */
  readonly renamed = new Map<string, string>();
  readonly ownFields: AttributeSummary[] = [];
  private readonly names: Set<string>;

  constructor(
    private readonly exported: OsmExport | null,
    columns: AttributeSummary[],
  ) {
    this.names = new Set(columns.map(({ name }) => name));
    if (!exported || exported.madeFrom) return;
    const filled = new Map(columns.filter((one) => one.filled > 0).map((one) => [one.name, one]));
    for (const [name, field] of filled) {
      const key = name === exported.highway ? 'highway' : tagNamed(name);
      if (TAG_READ.test(name)) continue;
      if (TAG_READ.test(key) && !filled.has(key) && (exported.isFromOsm || !CITY_MEANING.test(key)))
        this.renamed.set(key, name);
      // OpenStreetMap's keys are in lower case, so other columns were added to it.
      else if (!exported.isFromOsm || /^[A-Z][^:]*$/.test(name)) this.ownFields.push(field);
    }
  }

  /** Null where the file lacks the tag. */
  columnOf(key: string): string | null {
    const sources = this.exported?.madeFrom?.[key] ?? [this.renamed.get(key) ?? key];
    return sources.find((name) => this.names.has(name)) ?? null;
  }
}
