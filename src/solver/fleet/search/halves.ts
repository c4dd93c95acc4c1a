import type { Random } from '../../../common/random.js';
import type { Itinerary, Model } from '../model/model.js';
import { sum } from '../sum.js';
import type { DraftData } from './draft-plan.js';

/** Splits a plan into the routes near a random pass and the rest, for two threads to work on apart. */
export function halves(
  model: Model,
  { itineraries, waiting, spares, maxRoutes }: DraftData,
  random: Random,
): DraftData[] {
  const { tail } = model.ends;
  const { distance } = model.streets.startFrom([tail[random.pick(model.passes)]]).finish();
  const distanceOf = ({ visits }: Itinerary): number => {
    const passes = model.visits.passesOf(visits);
    return passes.length > 0 ? distance[tail[random.pick(passes)]] : random.pick(distance);
  };
  const sorted = itineraries
    .map((itinerary) => ({ itinerary, away: distanceOf(itinerary) }))
    .sort((first, second) => first.away - second.away || 0);

  let wanted = sum(itineraries.map(({ visits }) => visits.length)) / 2;
  let count = 0;
  for (; count < sorted.length - 1 && wanted > sorted[count].itinerary.visits.length / 2; count++)
    wanted -= sorted[count].itinerary.visits.length;
  const isNear = (pass: number): boolean => distance[tail[pass]] < sorted[count].away;
  const nearSpares = spares.map((spare) => Math.floor(spare / 2 + random.next() * (spare % 2)));
  const routes = sorted.map(({ itinerary }) => itinerary);
  return [
    {
      itineraries: routes.slice(0, count),
      waiting: waiting.filter(isNear),
      spares: nearSpares,
      maxRoutes: maxRoutes - (routes.length - count),
    },
    {
      itineraries: routes.slice(count),
      waiting: waiting.filter((pass) => !isNear(pass)),
      spares: spares.map((spare, kind) => spare - nearSpares[kind]),
      maxRoutes: maxRoutes < Infinity ? routes.length - count : Infinity,
    },
  ];
}
