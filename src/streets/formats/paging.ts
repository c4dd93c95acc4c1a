import { asList, isRecord, toNumber } from '../geometry/geojson.js';
import type { Reading } from '../reading.js';
import { counted } from '../wording.js';

/** Gathers what a server's reply says of its own completeness. Several pages may share a file. */
export class Paging {
  /** How many features the query matched, where the server says. */
  private matched: number | null = null;
  private returned = 0;
  private startsLate: boolean | undefined;
  private goesOn = false;
  private hitTransferLimit = false;

  /** Takes the members of a JSON reply, or the attributes of a GML reply's root. */
  addPage(page: Record<string, unknown>): void {
    const matched = toNumber(page.numberMatched ?? page.totalFeatures);
    if (matched >= 0) this.matched = Math.max(this.matched ?? 0, matched);
    this.returned += toNumber(page.numberReturned ?? page.numberOfFeatures) || 0;
    const links = asList(page.links).filter(isRecord);
    const linksTo = (rel: string): boolean =>
      Boolean(page[rel]) || links.some((link) => link.rel === rel);
    this.startsLate ??= linksTo('prev') || linksTo('previous');
    this.goesOn = linksTo('next');
    this.hitTransferLimit ||= [page, page.properties].some(
      (flags) => isRecord(flags) && flags.exceededTransferLimit === true,
    );
  }

  warnIfIncomplete(features: number, reading: Reading): void {
    const cause = this.cause(features);
    if (cause)
      reading.warn(
        'file_incomplete',
        `${cause}, so features are missing; download the whole layer.`,
      );
  }

  private cause(features: number): string | null {
    if (this.hitTransferLimit)
      return 'The server that made this file stopped at its transfer limit';
    const total = Math.max(this.matched ?? 0, this.returned);
    if (features < total)
      return `The file holds ${features.toLocaleString('en')} of the server's ${counted(total, 'feature')}`;
    // Some servers link to a next page even from the last, so a count outranks a link.
    const hasOtherPages = this.matched === null && (this.startsLate || this.goesOn);
    return hasOtherPages ? "The file is one page of a server's reply" : null;
  }
}
