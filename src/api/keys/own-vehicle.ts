import { InputError } from '../../common/input-error.js';
import { HttpProblem } from '../problem.js';
import type { CurrentKey } from '../schemas/keys.js';

/** The truck that a request is about. A device's key is kept to its own. */
export function vehicleOf({ vehicle: own }: CurrentKey, named = own): string {
  if (named === undefined)
    throw new InputError('invalid_input', "Name the vehicle, unless the key is a device's.");
  if (own === undefined || named === own) return named;
  throw new HttpProblem(403, 'forbidden', `This key is only for the truck "${own}".`);
}
