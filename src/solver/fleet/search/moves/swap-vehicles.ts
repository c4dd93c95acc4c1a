import type { Vehicle } from '../../model/vehicle.js';
import type { DraftPlan } from '../draft-plan.js';
import { dropNeedlessRefills, withBestRefills } from '../refills.js';
import { Route } from '../route.js';
import { tailOf, type Move, type Piece } from './move.js';

/** Two vehicles of different kinds, of which one may be idle, take over each other's work. */
export const swapVehicles: Move = ({ route, other }, draft) => {
  if (route.vehicle === other.vehicle) return undefined;
  const [own, others] = [route.slice(), other.slice()];
  if (!route.vehicle.canMake(others) || !other.vehicle.canMake(own)) return undefined;
  return {
    rewrites: [
      [route, [takenOver(route.vehicle, others, draft)]],
      [other, [takenOver(other.vehicle, own, draft)]],
    ],
    cutCost: Infinity,
  };
};

/** The visits, with the refills and directions that suit their new vehicle. */
function takenOver(vehicle: Vehicle, visits: number[], { directions }: DraftPlan): Piece {
  const route = new Route(vehicle, -1, withBestRefills(vehicle, visits));
  dropNeedlessRefills(route);
  if (route.cost < Infinity) directions.improve(route, 1, route.size - 2);
  return tailOf(route, 1);
}
