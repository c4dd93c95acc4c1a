import type { Tour } from '../../planning/plan.js';
import type { Direction } from '../directions/direction.js';
import { directionsOf } from '../directions/directions.js';
import type { ExportRequest, Format } from '../export-format.js';
import { figuresOf, jobPage, pageHeader } from '../sheet/job-page.js';
import { overviewMap, pageMap, type MapSettings } from '../sheet/maps.js';
import { mapHeight, paginate } from '../sheet/pages.js';
import { STYLE } from '../sheet/style.js';
import { Surroundings } from '../sheet/surroundings.js';
import { ICON_DEFINITIONS, turnList } from '../sheet/turn-list.js';
import { escapeMarkup } from '../text.js';
import { formatClock, formatDistance } from '../units.js';

const OVERVIEW_HEIGHT = 800;
/** What the figures take from the map where they share its page. */
const FIGURES_HEIGHT = 45;

const SIGNATURES =
  '<p class="signatures"><span>Driver</span><span>Date</span><span>Time out</span><span>Time in</span></p>';

/**
 * One HTML file to print, which loads and runs nothing. A tour overlaps itself too much for one map
 * to guide a driver, so a long one gets an overview and then a map for each page of its turn list.
 */
export const sheet: Format = {
  contentType: 'text/html; charset=utf-8',
  extension: 'html',
  *write(request) {
    const { plan, title, units } = request;
    yield `<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=820">`;
    yield `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`;
    yield `<title>${escapeMarkup(title)}</title><style>${STYLE}</style></head><body>${ICON_DEFINITIONS}\n`;
    const surroundings = new Surroundings(plan.tours);
    for (const tour of request.tours) {
      yield* tourPages(tour, request, { surroundings, units, drivingSide: plan.drivingSide });
    }
    const needsSummary = plan.tours.length !== 1 || plan.summary.unserved.length > 0;
    if (request.tour === undefined && needsSummary) yield jobPage(plan.summary, title, units);
    yield '</body></html>\n';
  },
};

function* tourPages(tour: Tour, request: ExportRequest, settings: MapSettings): Generator<string> {
  const pages = paginate(directionsOf(tour.steps, settings), tour.steps);
  const section = (place: string, ...parts: string[]): string =>
    `<section>${pageHeader(tour.vehicle, request.title, place)}${parts.join('')}</section>\n`;
  const mapAndList = (directions: Direction[], reservedHeight = 0): string =>
    pageMap(tour, directions, mapHeight(directions) - reservedHeight, settings) +
    legend('Each line: distance to the next, and hours:minutes since the start') +
    turnList(directions, settings.drivingSide);

  if (pages.length <= 1) {
    const [only] = pages;
    const body = only ? mapAndList(only, FIGURES_HEIGHT) : '<p>This truck has no work.</p>';
    yield section(`Tour ${tour.tour}`, figures(tour, request), body);
    return;
  }
  const pageNumber = (page: number): string => `<b>Page ${page} of ${pages.length + 1}</b>`;
  yield section(
    `Tour ${tour.tour} · ${pageNumber(1)}`,
    figures(tour, request),
    overviewMap(tour, pages, OVERVIEW_HEIGHT, settings),
    legend('Numbers show where each page starts'),
    SIGNATURES,
  );
  for (const [index, directions] of pages.entries()) {
    const place = `${spanOf(directions, request)} · ${pageNumber(index + 2)}`;
    yield section(place, mapAndList(directions));
  }
}

function figures({ tour }: Tour, { plan, units }: ExportRequest): string {
  const items = plan.summary.tours
    .filter((totals) => totals.tour === tour)
    .flatMap((totals) => figuresOf(totals, units))
    .map(([label, figure]) => `<div><dt>${label}</dt><dd>${figure}</dd></div>`);
  return `<dl>${items.join('')}</dl>`;
}

function legend(hint: string): string {
  return `<p class="legend"><span><i></i>Service</span><span><i class="deadhead"></i>Deadhead: drive through</span><span>${hint}</span></p>`;
}

function spanOf(directions: Direction[], { units }: ExportRequest): string {
  const [first, last] = [directions[0], directions[directions.length - 1]];
  const distance = formatDistance(last.startM + last.lengthM - first.startM, units);
  return `${distance} · ${formatClock(first.startS)} to ${formatClock(last.startS + last.durationS)}`;
}
