export type Quantity = 'length' | 'weight';

const M_PER_FOOT = 0.3048;
const T_PER_SHORT_TON = 0.90718474;
const T_PER_POUND = T_PER_SHORT_TON / 2000;

/** A number as it was written, and the metres or tonnes in its unit; null where it has none. */
export interface Measure {
  amount: number;
  unit: number | null;
}

/** A "ton" is read as the American one, which is the lightest. */
const UNITS: Record<Quantity, [RegExp, number][]> = {
  length: [
    [/^(m|mt|mtr|met(er|re|ro|ri)s?|м)$/, 1],
    [/^cm$/, 0.01],
    [/^mm$/, 0.001],
    [/^('|ft|feet|foot)$/, M_PER_FOOT],
    [/^("|in|inch|inches)$/, M_PER_FOOT / 12],
  ],
  weight: [
    [/^(t|to|mt|tonnes?|tonnen|metric ?tons?|т)$/, 1],
    [/^(kgs?|kilos?|kilograms?)$/, 0.001],
    [/^(st|(short ?|us ?)?tons?)$/, T_PER_SHORT_TON],
    [/^(lt|long ?tons?)$/, 2240 * T_PER_POUND],
    [/^(lbs?|pounds?)$/, T_PER_POUND],
  ],
};
const FEET_AND_INCHES =
  /^(\d+) ?(?:(?:'|ft\.?|feet|foot) ?-?|-) ?(\d{1,2}(?:\.\d+)?) ?(?:"|in\.?|inch|inches)?$/;
const LONGEST_TEXT = 40;

export function unitNamed(name: string, quantity: Quantity): number | null {
  return UNITS[quantity].find(([pattern]) => pattern.test(name))?.[1] ?? null;
}

/** Reads "3,5 m", "12'6"", "12 ft 6 in", "7.5t" or "10,000 lbs". Null for any other text. */
export function parseMeasure(
  written: string,
  quantity: Quantity,
  plainUnit: number | null = null,
): Measure | null {
  if (written.length > LONGEST_TEXT) return null;
  const text = written
    .replace(/[’‘′´`]/g, "'")
    .replace(/[”“″]|''/g, '"')
    .normalize('NFKC')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
  if (/^[\d.]+e[-+]?\d\d?$/.test(text) && +text >= 0) return { amount: +text, unit: null };
  if (quantity === 'length') {
    const [, feet, inches] = FEET_AND_INCHES.exec(text) ?? [];
    if (feet) return +inches < 12 ? { amount: +feet + +inches / 12, unit: M_PER_FOOT } : null;
    const [, metres, centimetres] = /^(\d) ?m ?(\d\d)$/.exec(text) ?? [];
    if (metres) return { amount: +metres + +centimetres / 100, unit: 1 };
  }
  const [, digits, name] = /^([\d.,](?:[\d., ]*\d)?) ?(\D*?)\.?$/.exec(text) ?? [];
  if (!digits) return null;
  const unit = unitNamed(name, quantity);
  if (name !== '' && unit === null) return null;
  // The comma of "3,500 kg" groups digits, but that of "3,500 t" is a decimal one.
  const isGrouped =
    (unit ?? plainUnit) === null
      ? quantity === 'weight' && /^[1-9]\d{0,2}[, ]\d00$/.test(digits)
      : (unit ?? plainUnit!) <= 0.001 && /^\d{1,3}([., ]\d{3})+$/.test(digits);
  const amount = Number(isGrouped ? digits.replace(/\D/g, '') : digits.replace(',', '.'));
  return Number.isFinite(amount) ? { amount, unit } : null;
}

/** In metres or tonnes, rounded so that 12 ft is 3.6576 m and no longer a long fraction. */
export function inBaseUnit({ amount, unit }: Measure, defaultUnit = 1): number {
  return Math.round(amount * (unit ?? defaultUnit) * 1e4) / 1e4;
}
