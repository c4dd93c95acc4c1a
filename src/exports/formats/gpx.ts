import type { Position } from '../../streets/network.js';
import type { Format } from '../export-format.js';
import { landmarksOf } from '../landmarks.js';
import { legsOf } from '../legs.js';
import { lineOf } from '../steps.js';
import { escapeMarkup } from '../text.js';
import { durationS, lengthM } from '../totals.js';
import { formatDistance, formatDuration } from '../units.js';

/**
 * Tracks, because a device would work out a route's path afresh; and each with one `trkseg`, because
 * OsmAnd follows one at a time. The schema fixes the order of the elements.
 */
export const gpx: Format = {
  contentType: 'application/gpx+xml',
  extension: 'gpx',
  *write(request) {
    yield '<?xml version="1.0" encoding="UTF-8"?>\n';
    yield '<gpx version="1.1" creator="Curbline" xmlns="http://www.topografix.com/GPX/1/1">\n';
    yield `<metadata><name>${escapeMarkup(request.title)}</name></metadata>\n`;
    for (const { kind, name, position } of request.tours.flatMap(landmarksOf)) {
      yield `<wpt ${latLon(position)}><name>${escapeMarkup(name)}</name><type>${kind}</type></wpt>\n`;
    }
    for (const tour of request.tours) {
      for (const { name, steps } of legsOf(tour, request)) {
        const size = `${formatDistance(lengthM(steps), request.units)}, ${formatDuration(durationS(steps))}`;
        yield `<trk><name>${escapeMarkup(name)}</name><desc>${size}</desc><number>${tour.tour}</number><trkseg>\n`;
        for (const position of lineOf(steps)) yield `<trkpt ${latLon(position)}/>\n`;
        yield '</trkseg></trk>\n';
      }
    }
    yield '</gpx>\n';
  },
};

/** Fixed notation, since xsd:decimal has no exponent and Greenwich has streets. */
function latLon([lon, lat]: Position): string {
  return `lat="${lat.toFixed(7)}" lon="${lon.toFixed(7)}"`;
}
