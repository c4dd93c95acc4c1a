import { codeOf, interpretCodes, type Meaning } from '../attributes/oneway-codes.js';
import {
  candidateFields,
  findOnewayField,
  warnOfNoOneways,
  type OnewayField,
} from '../attributes/oneway.js';
import { shareOfValues, summarizeAttributes } from '../attributes/summary.js';
import type { Findings } from '../findings.js';
import type { ImportOptions } from '../import-options.js';
import type { Attributes, AttributeValue } from '../network.js';
import type { AttributeSummary, NetworkReport } from '../report.js';
import { impliedDirection, onewayKey, onewayNamed, type Oneway } from './direction.js';
import type { OsmExport } from './osm-export.js';
import { tagNamed, type TagNames } from './tag-names.js';
import { tag } from './tags.js';

const SAYS_DIRECTION =
  /^oneway(:(hgv|motor\w+|vehicle|conditional)|$)|^(access|vehicle|motor_vehicle|motorcar|hgv):(forward|backward)/;

/** The `oneway` tag, or in an export a field with a GIS's codes that takes its place. */
export class OnewayColumn {
  readonly name: string | null;
  readonly values: NetworkReport['onewayValues'];
  readonly coded: OnewayField | null = null;
  private readonly givenMeanings: Map<string, Meaning | null>;

  constructor(
    exported: OsmExport | null,
    columns: AttributeSummary[],
    names: TagNames,
    chosen: string | null | undefined,
    given: ImportOptions['onewayValues'],
    findings: Findings,
  ) {
    const name = chosen === undefined ? names.columnOf('oneway') : chosen;
    const isMade = !!exported?.madeFrom && name === names.columnOf('oneway');
    const attributes = isMade ? summarizeAttributes(exported.features) : columns;
    const tagged = attributes.find((field) => field.name === (isMade ? 'oneway' : name));
    if (exported && !isMade && chosen !== null && !(tagged && holdsOnewayTags(tagged))) {
      // OpenStreetMap's "direction" and "oneway:bicycle" say nothing of a truck's direction.
      const isTag = (column: string): boolean =>
        tagNamed(column).includes(':') || (exported.isFromOsm && column === 'direction');
      const others = exported.isComplete
        ? names.ownFields
        : columns.filter((field) => !isTag(field.name));
      const candidates = tagged ? [tagged, ...others] : others;
      if (candidateFields(candidates, exported.features, chosen, given).length > 0)
        this.coded = findOnewayField(candidates, exported.features, chosen, given, findings);
    }
    const saysDirection = (field: AttributeSummary): boolean =>
      field.filled > 0 && (field === tagged || SAYS_DIRECTION.test(tagNamed(field.name)));
    if (chosen !== null && !this.coded && !attributes.some(saysDirection))
      warnOfNoOneways(findings);

    const givenCodes = Object.values(given ?? {}).flatMap((values = []) => values);
    this.givenMeanings = interpretCodes(new Map(givenCodes.map((one) => [codeOf(one), 1])), given);
    this.name = this.coded?.name ?? name;
    this.values =
      this.coded?.values() ??
      (tagged?.values ?? []).map(({ value, count }) => {
        const direction = this.of({}, { oneway: value });
        return { value, direction: direction === 'reversible' ? 'closed' : direction, count };
      });
  }

  /** Null where the value is not understood. */
  of(attributes: Attributes, tags: Attributes): Oneway | 'closed' | null {
    if (this.coded && tags.oneway != null) return this.coded.meaning(attributes);
    const given =
      this.givenMeanings.size > 0 && this.givenMeanings.get(codeOf(tags.oneway ?? null));
    const key = onewayKey(tags);
    return given || (key ? onewayNamed(tag(tags, key)!) : impliedDirection(tags));
  }
}

/** As opposed to a GIS's codes, such as F, T and B, or 1, 2 and 3. */
function holdsOnewayTags(field: AttributeSummary): boolean {
  const isTag = (value: AttributeValue): boolean =>
    /^[[(]/.test(String(value)) || onewayNamed(String(value).toLowerCase().split(';')[0]) !== null;
  const isCode = (value: AttributeValue): boolean => /^([23bfthy]|ft|tf)$/.test(codeOf(value));
  return shareOfValues(field, isTag) > 0.5 && shareOfValues(field, isCode) < 0.01;
}
