import { inBaseUnit, parseMeasure, type Quantity } from '../attributes/measures.js';
import type { Limits } from '../network.js';
import { stricterLimits } from '../street.js';
import type { LegalTags } from './legal-tags.js';
import { tag } from './tags.js';

/** As in `hgv:conditional=no @ (weight>7.5)`. */
export const SIZE_CONDITION =
  /\b(?:max)?(weight(?:rating)?|height|width|length|axleload) ?([<>])=? ?(.*?)(?= and |;|$)/;

const NO_LIMIT = /^(none|no|default|unsigned|no_sign|no_indications|unlimited|unrestricted|)$/;
/** A number without a unit that is this large was meant as centimetres or kilograms. */
const SMALL_UNITS: Record<Quantity, { from: number; unit: number }> = {
  length: { from: 100, unit: 0.01 },
  weight: { from: 500, unit: 0.001 },
};
/** Trucks have no length, so a limit that some would exceed keeps them all from passing through. */
const LONG_TRUCK_M = 12;
/** Trucks have no number of axles either, and two is the fewest. */
const AXLES = 2;
/** A truck can overhang the edge of a lane, but its wheels need this much. */
const NARROW_M = 2.5;

/** The lowest of all limits on size and weight, whichever direction or hours they are for. */
export function sizeLimits(legal: LegalTags, onBridge: boolean): Limits {
  let limits = narrowness(legal);
  for (const { key, subject, heading, value, condition } of legal.all) {
    let [dimension, amounts] = [subject.slice('max'.length), value];
    if (!subject.startsWith('max')) {
      // By direction, it is a ban on that direction.
      const size = condition && !heading && subject !== 'oneway' && SIZE_CONDITION.exec(condition);
      const isOpen = /^(yes|designated|permissive)$/.test(value);
      if (!size || isOpen !== (size[2] === '<')) continue;
      [dimension, amounts] = [size[1], size[3]];
    }
    for (const text of amounts.split(/[;|]/).map((one) => one.trim())) {
      if (NO_LIMIT.test(text)) continue;
      const doubt = (): void => legal.doubt(key);
      limits = stricterLimits(limits, limitOf(dimension, text, onBridge, doubt));
    }
  }
  return limits;
}

function limitOf(dimension: string, text: string, onBridge: boolean, doubt: () => void): Limits {
  const quantity = /^(height|width|length)$/.test(dimension) ? 'length' : 'weight';
  const measure = parseMeasure(text, quantity);
  if (!measure?.amount) {
    doubt();
    return { localAccess: 'lorry_ban' };
  }
  const isSmallUnit = measure.unit === null && measure.amount >= SMALL_UNITS[quantity].from;
  if (isSmallUnit) doubt();
  const amount = inBaseUnit(measure, isSmallUnit ? SMALL_UNITS[quantity].unit : 1);
  if (dimension === 'height') return { maxHeightM: amount };
  if (dimension === 'width') return { maxWidthM: amount };
  if (dimension === 'length') return amount < LONG_TRUCK_M ? { localAccess: 'lorry_ban' } : {};
  const weightT = dimension === 'axleload' ? AXLES * amount : amount;
  return onBridge ? { maxWeightT: weightT } : { localWeightT: weightT };
}

/** `width` is no legal limit. Beside several lanes or on a main road, a small one is a slip. */
function narrowness({ tags }: LegalTags): Limits {
  const width = tag(tags, 'width');
  const measure = width === undefined ? null : parseMeasure(width, 'length');
  if (!measure?.amount || inBaseUnit(measure) >= NARROW_M) return {};
  const isMainRoad = /^(motorway|trunk|primary|secondary)/.test(tag(tags, 'highway') ?? '');
  return isMainRoad || Number(tags.lanes) > 1 ? {} : { maxWidthM: inBaseUnit(measure) };
}
