import { batch, computed, signal } from '@preact/signals';
import { apiKey } from '../api/http.js';

export const STEPS = ['network', 'streets', 'trucks', 'tours', 'schedule', 'dispatch'] as const;
export type Step = (typeof STEPS)[number];

/** What the address holds, so that reloading, bookmarks and the back button work. */
interface Route {
  network?: string;
  step?: Step;
  job?: string;
}

const route = signal<Route>({});
export const networkId = computed(() => route.value.network);
export const chosenStep = computed(() => route.value.step);
export const chosenJobId = computed(() => route.value.job);

function toHash(target: Route): string {
  const given = Object.entries(target).filter(([, value]) => value !== undefined);
  return `#${new URLSearchParams(given).toString()}`;
}

function readAddress(): void {
  const parts = new URLSearchParams(location.hash.slice(1));
  batch(() => {
    route.value = {
      network: parts.get('network') ?? undefined,
      step: STEPS.find((name) => name === parts.get('step')),
      job: parts.get('job') ?? undefined,
    };
    const key = parts.get('key');
    if (key === null) return;
    apiKey.value = key;
    // The key of a sign-in link must not stay in the address, where it would be bookmarked or shared.
    history.replaceState(null, '', toHash(route.value));
  });
}

export function go(change: Route): void {
  route.value = { ...route.value, ...change };
  if (toHash(route.value) !== location.hash) history.pushState(null, '', toHash(route.value));
}

/** Without an id, goes to the list of networks. */
export function openNetwork(network?: string, step?: Step): void {
  go({ network, step, job: undefined });
}

readAddress();
addEventListener('hashchange', readAddress);
