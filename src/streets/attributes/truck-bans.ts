import type { AttributeValue } from '../network.js';
import type { AttributeSummary } from '../report.js';
import { shareOfValues } from './summary.js';
import { isNo, isYes, perValue, simplify } from './values.js';

const TRUCK = '(heavy)?(trucks?|trk|hgvs?|lorry|lorries|lkw)';
const BANNED = '(ban(ned)?|prohib[a-z]*|restr?[a-z]*|res|forbidden|notallowed|notpermitted|verbot)';
/** As a field's name or as a value: "No trucks", "TRUCK_BAN". */
const SAYS_BAN = new RegExp(
  `^(no(thru|through)?${TRUCK}(route|allowed|traffic|yn)?|${TRUCK}${BANNED}(yn|flag)?)$`,
);
const ASKS_ACCESS = new RegExp(
  `^(allow)?${TRUCK}(allowed|allow|allo|access|acce|permitted|ok)$|^(allow|ar)${TRUCK}$`,
);
/** A "no" here may only say that the street is no truck route. */
const ABOUT_TRUCKS = new RegExp(`^${TRUCK}`);
const BAN_VALUE = new RegExp(
  `^(${BANNED}|(local|delivery|deliveries|destination)[a-z]*only|destination|delivery)$`,
);
const OPEN_VALUE = /^(|none|na|unknown|allowed|permitted|unrestricted|designated|norestrictions?)$/;

interface TruckBanField {
  name: string;
  /** Null for a value that is not understood. */
  bans: (value: AttributeValue) => boolean | null;
}

/** The field that bans trucks, known by its name or by values such as "No trucks". */
export function truckBanField(
  attributes: AttributeSummary[],
  featureCount: number,
  chosen: string | null | undefined,
): TruckBanField | null {
  if (chosen === null) return null;
  for (const field of attributes) {
    if (chosen !== undefined && field.name !== chosen) continue;
    const bans = bansIn(field, featureCount, chosen !== undefined);
    if (chosen !== undefined || field.values.some(({ value }) => bans(value) !== false))
      return { name: field.name, bans: perValue(bans) };
  }
  return null;
}

function bansIn(
  field: AttributeSummary,
  featureCount: number,
  isChosen: boolean,
): TruckBanField['bans'] {
  const name = simplify(field.name);
  const isRareNo = shareOfValues(field, isNo) * field.filled < featureCount / 2;
  const noBans =
    ASKS_ACCESS.test(name) ||
    (new RegExp(`^${TRUCK}$`).test(name) &&
      isRareNo &&
      field.values.every(({ value }) => typeof value !== 'number' || value <= 1));
  const yesBans = SAYS_BAN.test(name) || (isChosen && !noBans);
  return (value) => {
    if (isYes(value)) return yesBans;
    if (isNo(value)) return noBans;
    const simple = simplify(String(value ?? ''));
    if (SAYS_BAN.test(simple)) return true;
    if (!yesBans && !noBans) return ABOUT_TRUCKS.test(name) && BAN_VALUE.test(simple);
    if (BAN_VALUE.test(simple)) return true;
    return OPEN_VALUE.test(simple) ? false : null;
  };
}
