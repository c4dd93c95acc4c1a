import type { Summary, Totals, Unserved } from '../../planning/plan.js';
import type { Units } from '../export-options.js';
import { escapeMarkup } from '../text.js';
import { formatDistance, formatDuration } from '../units.js';

/** The headline figures of a tour or a job, by their label. */
export function figuresOf(totals: Totals & { refills: number }, units: Units): [string, string][] {
  return [
    ['Distance', formatDistance(totals.distanceM, units)],
    ['Service', formatDistance(totals.serviceM, units)],
    ['Deadhead', formatDistance(totals.deadheadM, units)],
    ['Time', formatDuration(totals.durationS)],
    ['U-turns', String(totals.uTurns)],
    ['Refills', String(totals.refills)],
  ];
}

export function pageHeader(heading: string, subheading: string, place: string): string {
  return `<header><h1>${escapeMarkup(heading)}</h1><p>${escapeMarkup(subheading)}</p><span>${place}</span></header>`;
}

/** For the dispatcher: all trucks at a glance, and the streets that none of them serves. */
export function jobPage(summary: Summary, title: string, units: Units): string {
  const refills = summary.tours.reduce((sum, tour) => sum + tour.refills, 0);
  const all = summary.tours.length > 1 ? [{ ...summary, vehicle: 'All', refills }] : [];
  const rows = [...summary.tours, ...all].map((totals) => [
    totals.vehicle,
    ...figuresOf(totals, units).map(([, figure]) => figure),
  ]);
  const labels = figuresOf({ ...summary, refills }, units).map(([label]) => label);
  const priorities = summary.priorities.map(({ priority, finishedS }) => [
    String(priority),
    formatDuration(finishedS),
  ]);
  return [
    `<section>${pageHeader('Summary', title, 'For the dispatcher')}`,
    table('Trucks', ['Truck', ...labels], rows),
    table('Priorities', ['Priority', 'Finished after'], priorities),
    table('Not served', ['Street', 'Ids', 'Why'], unservedRows(summary.unserved)),
    '</section>\n',
  ].join('');
}

/** A row for each street and reason, however many segments it has. */
function unservedRows(unserved: Unserved[]): string[][] {
  const rows = new Map<string, { name: string; message: string; ids: Set<string> }>();
  for (const { name, message, sourceId, segmentId } of unserved) {
    const key = JSON.stringify([name, message]);
    const row = rows.get(key) ?? { name: name ?? 'Unnamed', message, ids: new Set() };
    row.ids.add(sourceId ?? `segment ${segmentId}`);
    rows.set(key, row);
  }
  return [...rows.values()]
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
    .map(({ name, ids, message }) => [name, [...ids].join(', '), message]);
}

function table(heading: string, labels: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(cell)}</${tag}>`).join('')}</tr>\n`;
  const body = rows.map((cells) => row('td', cells)).join('');
  return `<h2>${heading}</h2><table><thead>${row('th', labels)}</thead><tbody>${body}</tbody></table>`;
}
