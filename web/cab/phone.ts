// The phone's location, screen and voice.
import { signal } from '@preact/signals';
import type { Fix } from '../../src/streets/traces/fix.js';
import { roundPosition } from '../lib/geometry.js';

/** A position less exact than this comes from a mast or a router, and would put the truck on another street. */
const WORST_ACCURACY_M = 50;

export const gps = signal<'ok' | 'weak' | 'denied'>('ok');
export const screenStaysOn = signal(true);
export const sound = signal(true);

/** Reports fixes and keeps the screen on, until the returned function is called. */
export function watchLocation(onFix: (fix: Fix) => void): () => void {
  const watch = navigator.geolocation.watchPosition(
    ({ coords: { longitude, latitude, accuracy } }) => {
      gps.value = accuracy > WORST_ACCURACY_M ? 'weak' : 'ok';
      // No cached position is accepted, so it is of this moment.
      if (gps.value === 'ok')
        onFix({ timeMs: Date.now(), position: roundPosition([longitude, latitude]) });
    },
    (error) => (gps.value = error.code === error.PERMISSION_DENIED ? 'denied' : 'weak'),
    { enableHighAccuracy: true, maximumAge: 0 },
  );

  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  // A browser drops the lock whenever the page is hidden, and may grant it only on a tap.
  const keepScreenOn = (event?: Event): void => {
    if (document.hidden || (event?.type === 'click' && screenStaysOn.value)) return;
    lock = navigator.wakeLock?.request('screen').catch(() => undefined);
    void Promise.resolve(lock).then((held) => (screenStaysOn.value = held !== undefined));
  };
  keepScreenOn();
  const events = ['visibilitychange', 'click'];
  for (const type of events) document.addEventListener(type, keepScreenOn);

  return () => {
    navigator.geolocation.clearWatch(watch);
    for (const type of events) document.removeEventListener(type, keepScreenOn);
    void lock?.then((held) => held?.release());
  };
}

/** Cuts off what is being said, since a late instruction is a wrong one. */
export function speak(text: string, locale: string): void {
  if (!sound.value || !('speechSynthesis' in window)) return;
  const utterance = new SpeechSynthesisUtterance(text);
  utterance.lang = locale;
  // After a reload a browser speaks only once it is tapped, so the button must show that.
  utterance.onerror = ({ error }) => error === 'not-allowed' && (sound.value = false);
  speechSynthesis.cancel();
  speechSynthesis.speak(utterance);
}
