import { KindFields } from '../attributes/kind-fields.js';
import { LimitFields } from '../attributes/limit-fields.js';
import {
  chosenFields,
  idField,
  recognizeFields,
  warnOfNoName,
} from '../attributes/recognize-fields.js';
import { classKind } from '../attributes/road-class.js';
import type { Interpretation } from '../attributes/street-reader.js';
import { placeOf, speedUnit } from '../attributes/units.js';
import { valueOf } from '../attributes/values.js';
import type { Findings } from '../findings.js';
import type { FieldRole, ImportOptions } from '../import-options.js';
import type { Attributes, AttributeValue } from '../network.js';
import type { RawFeature } from '../reading.js';
import type { AttributeSummary, FieldMapping } from '../report.js';
import { OnewayColumn } from './oneway-column.js';
import { ID_COLUMNS, isKnownHighway, type OsmExport } from './osm-export.js';
import { alongEdge } from './osmnx.js';
import { TagNames } from './tag-names.js';

const BASIC_TAGS: [FieldRole, string][] = [
  ['name', 'name'],
  ['oneway', 'oneway'],
  ['speed', 'maxspeed'],
  ['lanes', 'lanes'],
  ['fromLevel', 'layer'],
];
const LIMIT_TAGS: [FieldRole, string][] = [
  ['maxHeight', 'maxheight'],
  ['maxWidth', 'maxwidth'],
  ['maxWeight', 'maxweight'],
  ['truckBan', 'hgv'],
];

/** Finds the tags among the attributes of OpenStreetMap's own file (`exported` is null) or an export. */
export class TagColumns {
  readonly interpretation: Interpretation;
  readonly oneway: OnewayColumn;
  /** A city's own fields beside the tags. */
  readonly kinds: KindFields;
  readonly limits: LimitFields;
  /** The tags that are in a column of another name, or that the user has turned off. */
  private readonly renamed: Map<string, string | null>;
  private readonly limitsOff: string[] = [];

  constructor(
    readonly exported: OsmExport | null,
    columns: AttributeSummary[],
    options: ImportOptions,
    findings: Findings,
  ) {
    const features = exported?.features ?? [];
    const chosen = chosenFields(columns, options.fields);
    const names = new TagNames(exported, columns);
    this.oneway = new OnewayColumn(
      exported,
      columns,
      names,
      chosen.oneway,
      options.onewayValues,
      findings,
    );
    const fields = basicFields(columns, names, features, { ...chosen, oneway: this.oneway.name });
    const summaryOf = (name: string | null): AttributeSummary | undefined =>
      columns.find((field) => field.name === name);
    if (chosen.name === undefined && !summaryOf(fields.name)?.filled) warnOfNoName(findings);
    this.renamed = new Map(names.renamed);
    for (const [role, key] of BASIC_TAGS)
      if (fields[role] !== names.columnOf(key)) this.renamed.set(key, fields[role]!);

    const ownChoice = { ...chosen, class: chosen.class === null ? null : undefined };
    for (const [role, key] of LIMIT_TAGS) {
      const [wanted, column] = [chosen[role], names.columnOf(key)];
      if (wanted === null || (wanted && wanted !== column)) this.limitsOff.push(key);
      else if (column) [fields[role], ownChoice[role]] = [column, null];
    }
    const speeds = names.ownFields.find(({ name }) => name === fields.speed);
    const unit = speeds
      ? (options.speedUnit ?? speedUnit(speeds, placeOf(features), findings))
      : null;
    this.limits = new LimitFields(
      ownChoice.truckBan ? columns : names.ownFields,
      features,
      ownChoice,
      options,
      findings,
    );
    this.kinds = new KindFields(names.ownFields, features.length, ownChoice, [fields.name]);
    this.interpretation = {
      fields: { ...fields, ...this.kinds.fields, class: fields.class, ...this.limits.fields },
      onewayValues: this.oneway.values,
      speedUnit: unit,
    };
  }

  tagsOf(attributes: Attributes): Attributes {
    if (!this.exported && this.renamed.size + this.limitsOff.length === 0) return attributes;
    const tags = { ...attributes };
    for (const [key, column] of this.renamed) tags[key] = valueOf(attributes, column);
    for (const off of this.limitsOff)
      for (const key in tags) if (key.startsWith(off)) tags[key] = null;
    if (!this.exported) return tags;
    if (this.interpretation.speedUnit === 'mph' && tags.maxspeed)
      tags.maxspeed = `${tags.maxspeed} mph`;
    if (this.isOtherRoad(tags.highway ?? null)) tags.highway = 'road';
    return alongEdge(tags);
  }

  /** Geofabrik's "unknown", or one of a city's own classes among OpenStreetMap's. */
  private isOtherRoad(highway: AttributeValue): boolean {
    if (highway === 'unknown') return true;
    if (highway === null || this.exported!.isFromOsm) return false;
    return !isKnownHighway(String(highway).toLowerCase()) && classKind(highway) === 'street';
  }
}

/** Each role is played by the user's choice, else by its tag, else by one of the city's fields. */
function basicFields(
  columns: AttributeSummary[],
  names: TagNames,
  features: RawFeature[],
  chosen: Partial<FieldMapping>,
): FieldMapping {
  const own = recognizeFields(names.ownFields);
  const [id] = [...ID_COLUMNS, 'id'].flatMap((usual) =>
    columns.filter(({ name }) => name.toLowerCase() === usual),
  );
  const fields: FieldMapping = {
    id: id?.name ?? idField(names.ownFields, features),
    name: names.columnOf('name') ?? own.name ?? names.columnOf('ref'),
    oneway: null,
    class: names.columnOf('highway'),
    speed: names.columnOf('maxspeed') ?? own.speed,
    lanes: names.columnOf('lanes') ?? own.lanes,
    fromLevel: names.columnOf('layer'),
    toLevel: names.columnOf('layer'),
  };
  for (const role of Object.keys(fields) as FieldRole[])
    if (chosen[role] !== undefined) fields[role] = chosen[role]!;
  return fields;
}
