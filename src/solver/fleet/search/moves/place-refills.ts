import { withBestRefills } from '../refills.js';
import { Route } from '../route.js';
import { tailOf, type Move } from './move.js';

/** Keeps a route's passes in their order, and puts its refills where they cost least. */
export const placeRefills: Move = ({ route }) => {
  const refilled = new Route(route.vehicle, -1, withBestRefills(route.vehicle, route.slice()));
  return { rewrites: [[route, [tailOf(refilled, 1)]]], cutCost: Infinity };
};
