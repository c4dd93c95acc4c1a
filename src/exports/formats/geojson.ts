import type { Feature, GeoJsonProperties, LineString } from 'geojson';
import type { Position } from '../../streets/network.js';
import type { ExportRequest, Format } from '../export-format.js';
import { jsonArray } from '../json-array.js';
import { stepRecords } from '../step-records.js';

export const geojson: Format = {
  contentType: 'application/geo+json',
  extension: 'geojson',
  *write(request) {
    // The summary comes last because GDAL looks for the features near the start of a file.
    yield '{"type":"FeatureCollection","features":';
    yield* jsonArray(request.detail === 'tour' ? tourFeatures(request) : stepFeatures(request));
    yield `,"summary":${JSON.stringify(request.plan.summary)}}\n`;
  },
};

function* stepFeatures({ plan }: ExportRequest): Generator<Feature<LineString>> {
  for (const tour of plan.tours) {
    for (const [index, record] of stepRecords(tour).entries()) {
      yield lineFeature(record, tour.steps[index].coordinates);
    }
  }
}

function* tourFeatures({ plan }: ExportRequest): Generator<Feature<LineString>> {
  for (const { tour, steps } of plan.tours) {
    const line = steps.flatMap((step, index) => step.coordinates.slice(index === 0 ? 0 : 1));
    yield lineFeature(plan.summary.tours.find((totals) => totals.tour === tour) ?? {}, line);
  }
}

function lineFeature(properties: GeoJsonProperties, coordinates: Position[]): Feature<LineString> {
  return { type: 'Feature', properties, geometry: { type: 'LineString', coordinates } };
}
