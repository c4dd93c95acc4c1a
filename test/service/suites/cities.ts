import { uploadForm } from '../../support/api-client.js';
import type { Service } from '../../support/service.js';
import { dataFile, describeWithData } from '../../support/shared-data.js';
import { expectClosedTour } from '../expectations.js';

export function citiesSuite(service: Service) {
  /** Checks a tour against the network and the required set, as a client reads them. */
  async function expectTour(file: string, rules: object[], passes: number) {
    const { api } = service;
    const { id: networkId, report } = await api.importNetwork(dataFile(`streets/${file}`));
    const set = await api.post('/v1/required-sets', { networkId, rules });
    const { id, summary } = await api.runJob({ requiredSetId: set.id, timeLimitS: 2 });
    const tour = await api.get(`/v1/jobs/${id}/tours`);

    const counts = new Map<number, number>();
    const add = (segmentId: number, count: number) =>
      counts.set(segmentId, (counts.get(segmentId) ?? 0) + count);
    for (const { segmentId } of expectClosedTour(tour)) add(segmentId, 1);
    for (const unserved of summary.unserved) add(unserved.segmentId, unserved.passes);
    const required = (await api.get(`/v1/required-sets/${set.id}/segments`)).features;
    expect(counts).toEqual(new Map(required.map((feature: any) => [feature.id, passes])));

    const segments = (await api.get(`/v1/networks/${networkId}/segments`)).features;
    const wrongWay = tour.features.filter(({ properties, geometry }: any) => {
      const segment = segments[properties.segmentId];
      const asDrawn = String(segment.geometry.coordinates) === String(geometry.coordinates);
      return segment.properties.direction === (asDrawn ? 'backward' : 'forward');
    });
    expect(wrongWay).toEqual([]);
    // A quarter of the Krems extract is cut off from the rest.
    expect(summary.serviceM).toBeGreaterThan(0.9 * report.reachableShare * set.serviceM);
    expect(summary.lowerBound).toBeLessThanOrEqual(summary.cost);
  }

  describeWithData('real cities, from upload to tour', () => {
    it.each(['krems.osm.gz', 'harrisburg.osm.pbf'])('serves every street of %s', (file) =>
      expectTour(file, [{}], 1),
    );

    it('sweeps both sides of district A in Cambridge', async () => {
      const form = uploadForm(dataFile('streets/cambridge-sweeping-districts.geojson'));
      const within = {
        layer: (await service.api.post('/v1/layers', form)).id,
        where: { District: 'A' },
      };
      await expectTour('cambridge.geojson', [{ within, service: 'both-sides' }], 2);
    });
  });
}
