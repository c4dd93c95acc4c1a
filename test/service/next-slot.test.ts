import { Random } from '../../src/common/random.js';
import { nextSlot } from '../../src/platform/queue/next-slot.js';

const HOUR_MS = 3_600_000;

/** Cron, zone, a start, and all the slots that follow it, in UTC. */
const CASES: Record<string, [string, string, string, string[]]> = {
  'a skipped time fires once, late by the jump': [
    '30 2 * * *',
    'America/New_York',
    '2027-03-13T00:00',
    ['2027-03-13T07:30', '2027-03-14T07:30', '2027-03-15T06:30'],
  ],
  'a repeated time fires only the first time round': [
    '30 1 * * *',
    'America/New_York',
    '2026-10-31T00:00',
    ['2026-10-31T05:30', '2026-11-01T05:30', '2026-11-02T06:30'],
  ],
  'a time after the change keeps its clock reading in spring': [
    '0 3 * * *',
    'Europe/Berlin',
    '2027-03-27T00:00',
    ['2027-03-27T02:00', '2027-03-28T01:00', '2027-03-29T01:00'],
  ],
  'and in autumn': [
    '0 3 * * *',
    'Europe/Berlin',
    '2026-10-24T00:00',
    ['2026-10-24T01:00', '2026-10-25T02:00', '2026-10-26T02:00'],
  ],
  'a skipped time that lands on another slot fires once': [
    '0 2,3 * * *',
    'Europe/Berlin',
    '2027-03-27T12:00',
    ['2027-03-28T01:00', '2027-03-29T00:00', '2027-03-29T01:00'],
  ],
  'an hourly schedule fires in both rounds of the repeated hour': [
    '30 * * * *',
    'America/New_York',
    '2026-11-01T04:00',
    ['2026-11-01T04:30', '2026-11-01T05:30', '2026-11-01T06:30', '2026-11-01T07:30'],
  ],
  'an hourly schedule has no gap at the skipped hour': [
    '0 * * * *',
    'America/New_York',
    '2027-03-14T05:30',
    ['2027-03-14T06:00', '2027-03-14T07:00', '2027-03-14T08:00'],
  ],
  'a skipped midnight': [
    '0 0 * * 0',
    'America/Santiago',
    '2026-09-01T00:00',
    ['2026-09-06T04:00', '2026-09-13T03:00'],
  ],
  'a jump of half an hour': [
    '15 2 * * *',
    'Australia/Lord_Howe',
    '2026-10-02T00:00',
    ['2026-10-02T15:45', '2026-10-03T15:45', '2026-10-04T15:15'],
  ],
  'a slot several changes away': [
    '0 3 1 1,7 *',
    'Europe/London',
    '2026-12-01T00:00',
    ['2027-01-01T03:00', '2027-07-01T02:00', '2028-01-01T03:00'],
  ],
};

it.each(Object.entries(CASES))('%s, whenever it is asked', (_, [cron, zone, start, slots]) => {
  const random = new Random(1);
  const times = [start, ...slots].map((text) => Date.parse(`${text}Z`));
  for (const [index, slot] of times.slice(1).entries()) {
    const from = times[index];
    const near = () => random.below(Math.min(slot - from, 2 * HOUR_MS));
    const askedAt = [from, slot - 1];
    for (let round = 0; round < 5; round++)
      askedAt.push(from + near(), slot - 1 - near(), from + random.below(slot - from));
    for (const time of askedAt)
      expect([new Date(time), nextSlot(cron, zone, new Date(time))]).toEqual([
        new Date(time),
        new Date(slot),
      ]);
  }
});

it.each(['', '3 *', '61 * * * *', '0 0 30 2 *', 'every night', '* * * * * * *'])(
  'refuses the cron expression "%s"',
  (cron) => {
    expect(() => nextSlot(cron, 'UTC', new Date())).toThrow(/Cannot use the cron expression/);
  },
);
