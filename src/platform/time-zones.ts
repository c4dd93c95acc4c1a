import { log } from './log.js';

/** The oldest release of the time zone database that is known to have today's rules. */
const KNOWN_GOOD_RELEASE = '2026e';

/** A release is named by its year and a letter. One from before last year is old in any case. */
export function areTimeZonesOld(release: string, now: Date): boolean {
  return release < KNOWN_GOOD_RELEASE || parseInt(release) < now.getUTCFullYear() - 1;
}

/** Schedules fire by the rules that are built into Node, whatever the system has. */
export function warnOfOldTimeZones(): void {
  const { tz: release } = process.versions;
  if (!release || !areTimeZonesOld(release, new Date())) return;
  log.warn(
    `The time zone data of this Node (${release}) is old, so a schedule may fire an hour off where the rules have changed: update Node`,
  );
}
