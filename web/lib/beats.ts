import type { AttributeSummary } from '../api/types.js';

const LIKELY_NAMES = [/beat|route|truck|vehicle/i, /district|zone|ward|sector|name/i];

/** Of a file's columns, one that is called like beats, or else the first with words and not measurements. */
export function likeliestBeatColumn(
  attributes: AttributeSummary[],
  idField?: string | null,
): string | undefined {
  const filled = attributes.filter(({ filled }) => filled > 0);
  const others = filled.filter(({ name }) => name !== idField);
  const ranked = [
    ...LIKELY_NAMES.flatMap((likely) => others.filter(({ name }) => likely.test(name))),
    ...others.filter(({ values }) => values.some(({ value }) => Number.isNaN(Number(value)))),
    ...others,
    ...filled,
  ];
  return ranked.at(0)?.name;
}
