import type { ExportRequest } from '../export-format.js';
import type { Phrases } from '../languages/phrases.js';

const DAY = { weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' } as const;

/** The day that was asked for, else the local time `startS` after the plan's start, else the day of issue. */
export function sheetDate(
  { date, shift, issuedAt }: ExportRequest,
  { locale, sheet }: Phrases,
  startS = 0,
): string {
  const dayOf = (iso: string): string =>
    new Date(iso.slice(0, 10)).toLocaleDateString(locale, { ...DAY, timeZone: 'UTC' });
  if (date) return dayOf(date);
  const startAt = shift?.localTime(startS);
  if (startAt) return `${dayOf(startAt)}, ${startAt.slice(11, 16)}`;
  return sheet.issued(issuedAt.toLocaleDateString(locale, DAY));
}
