import { api } from '../api/client.js';
import type { JobOptions, Selector } from '../api/types.js';
import { unlessEmpty } from '../lib/json.js';
import { job } from './jobs.js';
import { lastingOptionsOf, openWithSetup } from './setup.js';

/** An edit is a new plan, based on the one on screen. Going back to that one undoes it. */
async function editPlan(changeOf: (options: JobOptions) => JobOptions): Promise<void> {
  const view = job.data.value!;
  const { id: basedOn, name, requiredSetId } = view;
  const options = lastingOptionsOf(view);
  if (!requiredSetId)
    throw new Error('The streets of this plan are not at hand. Plan again, and edit the new plan.');
  const whole = { fleet: [{}], ...options, ...changeOf(options) };
  openWithSetup((await api.createJob({ requiredSetId, name, basedOn, ...whole })).id);
}

export function giveStreets(vehicle: string, streets: Selector): Promise<void> {
  return editPlan(({ assign = [] }) => ({ assign: [...assign, { ...streets, vehicle }] }));
}

export function setLocked(vehicle: string, locked: boolean): Promise<void> {
  return editPlan(({ lock = [] }) => ({
    lock: unlessEmpty(locked ? [...lock, vehicle] : lock.filter((other) => other !== vehicle)),
  }));
}

/** The beats end here, or they would take their streets back. Trucks named after them keep their names. */
export function evenOut(): Promise<void> {
  const { tours } = job.data.value!.summary!;
  return editPlan(({ beats, fleet = [{}] }) => {
    const [kind] = fleet;
    const namedByBeats = beats && fleet.length === 1 && !kind.name && !kind.count;
    return {
      rebalance: true,
      beats: undefined,
      fleet: namedByBeats ? tours.map(({ vehicle }) => ({ ...kind, name: vehicle })) : fleet,
    };
  });
}
