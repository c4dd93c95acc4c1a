import { batch, computed, effect, signal } from '@preact/signals';
import { api } from '../api/client.js';
import type { JobOptions, JobView, NewJob, RequiredSetPreview, Rule } from '../api/types.js';
import { sameJson, unlessEmpty } from '../lib/json.js';
import { Query } from '../lib/query.js';
import { closuresOf, describeSelector } from '../lib/rules.js';
import { readStored, writeStored } from '../lib/stored.js';
import { job, jobs } from './jobs.js';
import { inUse, network } from './network.js';
import { go, networkId } from './route.js';

/** What the planner has chosen for a network, in the API's own terms. */
export interface Setup {
  rules: Rule[];
  options: JobOptions;
}

const DEFAULT_SETUP: Setup = { rules: [{}], options: { work: 'plow' } };

const edited = signal<Setup | undefined>(undefined);
effect(() => void (edited.value = readStored<Setup>(`setup.${networkId.value}`)));

const shownJobRules = new Query(
  () => job.data.value?.requiredSetId ?? undefined,
  async (id, abort) => (await api.requiredSet(id, abort)).rules,
);

export const setupOfShownJob = computed((): Setup | undefined => {
  const [rules, view] = [shownJobRules.data.value, job.data.value];
  return rules && view ? { rules, options: lastingOptionsOf(view) } : undefined;
});

/** Evening out is done once, but beats that lost it would take their streets back. */
export function lastingOptionsOf({ options }: JobView): JobOptions {
  return { ...options, rebalance: options.beats && options.rebalance };
}

/** Until it is edited in this browser, the setup is that of the plan on screen. */
export const setup = computed(() => edited.value ?? setupOfShownJob.value ?? DEFAULT_SETUP);

/** False while the setup of an earlier plan is still on its way. */
export const setupIsKnown = computed(
  () =>
    edited.value !== undefined || ![jobs, job, shownJobRules].some((query) => query.loading.value),
);

export function editSetup(change: Partial<Setup>): void {
  edited.value = { ...setup.value, ...change };
  writeStored(`setup.${networkId.value}`, edited.value);
}

/** Whether the plan on screen was made with another setup than the present one. */
export const setupDiffers = computed(() => {
  const used = setupOfShownJob.value;
  // A schedule sets the date of each run itself, and a re-plan keeps that of its shift.
  const { scheduleId, replan } = job.data.value ?? {};
  const clock = (scheduleId ?? replan) ? { startAt: undefined, timeZone: undefined } : {};
  const compared = ({ rules, options }: Setup): Setup => ({
    rules,
    options: { fleet: [{}], ...options, ...clock },
  });
  return used !== undefined && !sameJson(compared(used), compared(setup.value));
});

/** Opens a plan. The setup goes with it, unless it has changes that are not planned yet. */
export function openWithSetup(jobId: string): void {
  batch(() => {
    if (!setupDiffers.value) {
      edited.value = undefined;
      writeStored(`setup.${networkId.value}`, undefined);
    }
    go({ step: 'tours', job: jobId });
  });
}

/** The plan whose routes the next one keeps: that on screen, or its base if it has no tours. */
export const baseJobId = computed(() => {
  const view = job.data.value;
  const { beats } = setup.value.options;
  // Other beats are a start of their own.
  if (!view || (beats && !sameJson(beats, view.options.beats))) return undefined;
  return view.summary?.tours.length ? view.id : (view.basedOn ?? undefined);
});

export function editOptions(change: JobOptions): void {
  editSetup({ options: { ...setup.value.options, ...change } });
}

export function editTurns(change: JobOptions['turns']): void {
  editOptions({ turns: unlessEmpty({ ...setup.value.options.turns, ...change }) });
}

/** A first zone or filter is meant to narrow the work, so it replaces the default of all streets. */
export function addRule(rule: Rule): void {
  const { rules } = setup.value;
  editSetup({ rules: sameJson(rules, DEFAULT_SETUP.rules) ? [rule] : [...rules, rule] });
}

function previewOf(
  rulesOf: () => Rule[] | undefined,
): Query<{ id: string; version: number; rules: Rule[] }, RequiredSetPreview> {
  return new Query(
    () => {
      const rules = setupIsKnown.value ? rulesOf() : undefined;
      return inUse.value && rules && { ...inUse.value, rules };
    },
    ({ id, rules }, abort) => api.preview(id, rules, abort),
    { debounceMs: 120 },
  );
}

export const required = previewOf(() => setup.value.rules);
export const closed = previewOf(() => unlessEmpty(closuresOf(setup.value.options)));

/** Stores the setup's rules as a required set, unless the network already has one just like it. */
export async function setupAsJob({ afresh = false } = {}): Promise<NewJob> {
  const basedOn = afresh ? undefined : baseJobId.value;
  // This also pins the setup, so that it stays on screen while the new job loads.
  editOptions(basedOn ? {} : { lock: undefined });
  const { rules, options } = setup.value;
  const { id: networkId, name: networkName } = network.data.value!;
  const served = rules.filter((rule) => rule.service !== 'none').map(describeSelector);
  const name = `${networkName}: ${served.join('; ')}`.replace(/\p{Cc}/gu, ' ');
  const set =
    (await api.requiredSets(networkId)).find((other) => sameJson(other.rules, rules)) ??
    (await api.createRequiredSet({ networkId, rules, name: [...name].slice(0, 100).join('') }));
  // With a fleet, the request takes no options over from its base.
  return { requiredSetId: set.id, ...(basedOn && { basedOn, fleet: [{}] }), ...options };
}

export async function planTours({ afresh = false } = {}): Promise<void> {
  const { id } = await api.createJob(await setupAsJob({ afresh }));
  go({ step: 'tours', job: id });
}
