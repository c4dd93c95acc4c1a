import { directionOptionsOf } from '../directions/directions.js';
import { Wording } from '../directions/wording.js';
import type { Format } from '../export-format.js';
import { jobPage } from '../sheet/job-page.js';
import { sheetDate } from '../sheet/sheet-date.js';
import { STYLE } from '../sheet/style.js';
import { Surroundings } from '../sheet/surroundings.js';
import { TourSheet } from '../sheet/tour-sheet.js';
import { ICON_DEFINITIONS } from '../sheet/turn-list.js';
import { escapeMarkup } from '../text.js';

/** One HTML file to print, which loads and runs nothing. */
export const sheet: Format = {
  contentType: 'text/html; charset=utf-8',
  extension: 'html',
  *write(request) {
    const { plan, title, language } = request;
    yield `<!doctype html>\n<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=820">`;
    yield `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`;
    yield `<title>${escapeMarkup(title)}</title><style>${STYLE}</style></head><body>${ICON_DEFINITIONS}\n`;
    const options = directionOptionsOf(request);
    const wording = new Wording(options);
    const { phrases } = wording;
    const subheadingAt = (startS?: number): string =>
      `${title} · ${sheetDate(request, phrases, startS)}`;
    const settings = { ...options, phrases, surroundings: new Surroundings(plan.tours) };
    for (const tour of request.tours) {
      const totals = plan.summary.tours.find((each) => each.tour === tour.tour);
      const subheading = subheadingAt(totals?.leavesS);
      yield* new TourSheet(tour, totals, { ...settings, subheading }).pages();
    }
    const needsSummary = plan.tours.length !== 1 || plan.summary.unserved.length > 0;
    if (request.tour === undefined && needsSummary)
      yield jobPage(plan.summary, subheadingAt(), wording);
    yield '</body></html>\n';
  },
};
