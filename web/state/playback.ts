import { computed, effect, signal } from '@preact/signals';
import { trailAt } from '../lib/timeline.js';
import { step } from './jobs.js';
import { shownTours } from './tours.js';

const TRAIL_STEPS = 3;
const FRAME_MS = 50;

/** The time into the shift that the map shows; undefined shows the tours whole. */
export const playbackS = signal<number | undefined>(undefined);
export const playing = signal(false);
/** Seconds of the shift for each second of playback. */
export const playbackSpeed = signal(120);

export const playbackEndS = computed(() =>
  Math.ceil(Math.max(0, ...shownTours.value.map((steps) => steps.at(-1)!.endS))),
);

export const trails = computed(() => {
  const timeS = playbackS.value;
  if (timeS === undefined) return [];
  return shownTours.value.map((steps) => ({
    tour: steps[0].tour,
    line: trailAt(steps, timeS, TRAIL_STEPS),
  }));
});

export function resetPlayback(): void {
  playing.value = false;
  playbackS.value = undefined;
}

export function togglePlayback(): void {
  if ((playbackS.value ?? Infinity) >= playbackEndS.value) playbackS.value = 0;
  playing.value = !playing.value;
}

effect(() => {
  void [shownTours.value, step.value];
  resetPlayback();
});

effect(() => {
  if (!playing.value) return;
  let lastMs = performance.now();
  const timer = setInterval(() => {
    const nowMs = performance.now();
    const timeS = (playbackS.value ?? 0) + ((nowMs - lastMs) / 1000) * playbackSpeed.value;
    lastMs = nowMs;
    playbackS.value = Math.min(timeS, playbackEndS.value);
    if (timeS >= playbackEndS.value) playing.value = false;
  }, FRAME_MS);
  return () => clearInterval(timer);
});
