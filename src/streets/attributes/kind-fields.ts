import type { Attributes, AttributeValue } from '../network.js';
import type { AttributeSummary, FieldMapping } from '../report.js';
import { FIELD_NAMES } from './field-names.js';
import { fieldsNamed, holdsText } from './recognize-fields.js';
import {
  anyWord,
  classKind,
  isStatusCode,
  namesRoad,
  NWB_CLASS_FIELD,
  nwbKind,
  ownerKind,
  ranksRoad,
  statusKind,
  type RoadKind,
} from './road-class.js';
import { shareOfValues } from './summary.js';
import { isNo, isYes, perValue, simplify, valueOf, wordsOf } from './values.js';

type KindOf = (value: AttributeValue) => RoadKind | null;

/** The "St" of "Main St", which often sits in a field named like a class. */
const NAME_SUFFIX =
  /^(st|ave?|rd|dr|ln|ct|pl|blvd|cir|cres|ter|way|avenue|drive|court|place|crescent|boulevard|terrace)\.?$/i;
/** A field about something on or beside the street, whose "Proposed" or "Private" is not the street's. */
const OTHER_SUBJECT =
  /bike|bicycle|cycl|sidewalk|swalk|parking|sewer|storm|water|light|pavem|paving|surf|cross|plow|snow|salt|sweep|fire|truck|transit|garbage|waste|project|future|former|previous|alias|suffix|posttyp|landuse|zoning/;
const OTHER_WORD = anyWord('from|to|left|right|old|prev|alt|bus|ped|sw|curb|tree|sign|cip|suf');
const STATUS_NAME = /stat(us)?$|status|lifecycle|stage|phase|etat|zustand/;
const OWNER_NAME = /own|juris|eigent|propri|beheer|public|priv/;

const isAboutStreet = ({ name }: AttributeSummary): boolean =>
  !OTHER_SUBJECT.test(simplify(name).replace('lifecycl', '')) && !OTHER_WORD.test(wordsOf(name));
const hasValue = (field: AttributeSummary, test: (value: AttributeValue) => boolean): boolean =>
  field.values.some(({ value }) => test(value));
const isSuffix = (value: AttributeValue): boolean => NAME_SUFFIX.test(String(value));
const isFlag = (field: AttributeSummary): boolean =>
  shareOfValues(field, (value) => isYes(value) || isNo(value)) > 0.9;

/** Reads what a line is from its class, status and ownership, whatever their fields are called. */
export class KindFields {
  readonly fields: Pick<FieldMapping, 'class' | 'status' | 'ownership'>;
  private readonly readers: [field: string, kindOf: KindOf][] = [];

  constructor(
    attributes: AttributeSummary[],
    featureCount: number,
    chosen: Partial<FieldMapping>,
    /** Fields that hold something else, such as the name. */
    taken: (string | null)[],
  ) {
    // Turning the class off makes a street of every line.
    const free =
      chosen.class === null
        ? []
        : attributes.filter((field) => field.filled > 0 && !taken.includes(field.name));
    const candidates = free.filter(isAboutStreet);
    const classes = chosen.class ? [chosen.class] : classFields(free, featureCount);
    const others = candidates.filter(({ name }) => !classes.includes(name));
    const status = chosen.status === undefined ? statusField(others, featureCount) : chosen.status;
    const ownership = chosen.ownership === undefined ? ownerField(others) : chosen.ownership;
    this.fields = { class: classes[0] ?? null };

    for (const field of classes)
      this.read(field, NWB_CLASS_FIELD.test(simplify(field)) ? nwbKind : classKind);
    if (status) this.read((this.fields.status = status), statusIn(status));
    if (ownership)
      this.read(
        (this.fields.ownership = ownership),
        ownerIn(ownership, chosen.status === undefined && !status),
      );
    for (const field of others) {
      const structure = structureIn(field);
      if (hasValue(field, (value) => structure(value) !== null)) this.read(field.name, structure);
    }
  }

  kindsOf(attributes: Attributes): (RoadKind | null)[] {
    return this.readers.map(([field, kindOf]) => kindOf(valueOf(attributes, field)));
  }

  private read(field: string, kindOf: KindOf): void {
    this.readers.push([field, perValue(kindOf)]);
  }
}

export const reasonToSkip = (kinds: (RoadKind | null)[]): RoadKind | undefined =>
  (['not_a_street', 'not_built', 'no_access'] as const).find((kind) => kinds.includes(kind));

/** The class, and then any other field that sorts lines in the same words, such as road or rail. */
function classFields(attributes: AttributeSummary[], featureCount: number): string[] {
  const named = fieldsNamed(attributes, [...FIELD_NAMES.class, NWB_CLASS_FIELD]).filter(
    (field) => shareOfValues(field, isSuffix) < 0.3,
  );
  const byValues = attributes
    .filter(
      (field) => field.filled >= featureCount / 2 && isAboutStreet(field) && holdsClasses(field),
    )
    .sort((a, b) => shareOfValues(b, ranksRoad) - shareOfValues(a, ranksRoad));
  const best = named.find(holdsText) ?? byValues[0] ?? named[0];
  return [...new Set(best ? [best, ...byValues] : [])].map(({ name }) => name);
}

function holdsClasses(field: AttributeSummary): boolean {
  // "Mill Road" names a road too, but a class has no other word before "road" than these.
  const isClass = (value: AttributeValue): boolean =>
    ranksRoad(value) ||
    classKind(value) !== 'street' ||
    /^((access|service|city|county|state|main|major|minor|paved|unpaved|gravel) )?(road(way)?|street|highway|alley|lane(way)?)$/.test(
      wordsOf(value),
    );
  const saysOwnerOrStatus = (value: AttributeValue): boolean =>
    classKind(value) === 'street' && /^(public|existing|active|built)\b/.test(wordsOf(value));
  return (
    shareOfValues(field, isClass) > 0.6 &&
    hasValue(
      field,
      (value) => isClass(value) && classKind(value) === 'street' && namesRoad(value),
    ) &&
    !hasValue(field, isSuffix) &&
    shareOfValues(field, saysOwnerOrStatus) < 0.3
  );
}

/** A flag takes its meaning from its name, as in `RETIRED=Y` or `BUILT=N`. */
function statusIn(field: string): KindOf {
  const ofName = /^(is ?)?[a-z]+( (yn|flag))?$/.test(wordsOf(field)) ? statusKind(field) : null;
  return (value) => {
    if (isYes(value)) return ofName;
    if (isNo(value)) return ofName && (ofName === 'street' ? 'not_built' : 'street');
    return statusKind(value);
  };
}

function statusField(attributes: AttributeSummary[], featureCount: number): string | null {
  const fitting = attributes.filter((field) => {
    const kindOf = statusIn(field.name);
    const isGone = (value: AttributeValue): boolean => (kindOf(value) ?? 'street') !== 'street';
    const isNamed = STATUS_NAME.test(simplify(field.name));
    const saysInUse = hasValue(field, (value) => kindOf(value) === 'street');
    if (isFlag(field))
      return (
        !isStatusCode(field.name) &&
        !/histor/i.test(field.name) &&
        saysInUse &&
        shareOfValues(field, isGone) < 0.5
      );
    const share = shareOfValues(field, (value) => kindOf(value) !== null);
    if (saysInUse) return share > (isNamed ? 0.3 : 0.6);
    // Where roads in use have no word of their own, the others must be few and plainly named.
    const isPlain = (value: AttributeValue): boolean =>
      isGone(value) &&
      !/\b(histor|future|planned )/.test(wordsOf(value)) &&
      (isNamed || (!isStatusCode(value) && wordsOf(value).split(' ').length <= 2));
    const goneCount = shareOfValues(field, isGone) * field.filled;
    const saysOwner = hasValue(field, (value) => ownerKind(value) !== null);
    return (
      goneCount < featureCount / 2 &&
      (isNamed && !saysOwner ? hasValue(field, isGone) : shareOfValues(field, isPlain) > 0.9)
    );
  });
  const merit = (field: AttributeSummary): number =>
    2 * Number(hasValue(field, (value) => statusIn(field.name)(value) === 'not_built')) +
    Number(STATUS_NAME.test(simplify(field.name)));
  return fitting.sort((a, b) => merit(b) - merit(a))[0]?.name ?? null;
}

/** Cities also write "Abandoned" among the owners, which counts unless a status field knows better. */
function ownerIn(field: string, readsStatus: boolean): KindOf {
  const ofName = /^(is)?(priv(ate)?|public)(road|rd|st|street)?(yn|flag)?$/.test(simplify(field))
    ? /priv/i.test(field)
      ? 'private'
      : 'street'
    : null;
  return (value) => {
    if (isYes(value)) return ofName;
    if (isNo(value)) return ofName && (ofName === 'street' ? 'private' : 'street');
    const status = isStatusCode(value) ? null : statusKind(value);
    if (status === 'no_access') return 'private';
    return status === 'not_built' && readsStatus ? status : ownerKind(value);
  };
}

function ownerField(attributes: AttributeSummary[]): string | null {
  const isNamed = ({ name }: AttributeSummary): boolean => OWNER_NAME.test(simplify(name));
  const fitting = attributes.filter((field) => {
    const kindOf = ownerIn(field.name, false);
    const isKnown = (value: AttributeValue): boolean => kindOf(value) !== null;
    const hasPrivate = hasValue(field, (value) =>
      isFlag(field) ? kindOf(value) === 'private' : ownerKind(value) === 'private',
    );
    if (!field.complete)
      return isNamed(field)
        ? hasValue(field, isKnown)
        : hasPrivate && shareOfValues(field, isKnown) > 0.6;
    // The public owner often goes by its own name, beside a plain "Private".
    const isPlain = hasValue(field, (value) => /^(private|privat|prive|pvt)$/.test(wordsOf(value)));
    return hasPrivate && (isNamed(field) || isPlain || shareOfValues(field, isKnown) > 0.6);
  });
  return (fitting.find(isNamed) ?? fitting[0])?.name ?? null;
}

/** Bridges and tunnels have a flag of their own, or are values of a field such as `STRUCTURE`. */
function structureIn(field: AttributeSummary): KindOf {
  const structure = (value: AttributeValue): RoadKind | null => {
    const kind = classKind(value);
    return kind === 'bridge' || kind === 'tunnel' ? kind : null;
  };
  const ofName = structure(simplify(field.name).replace(/^(is|on)|(yn|flag)$/g, ''));
  return (value) => (isYes(value) ? ofName : field.complete ? structure(value) : null);
}
