/** A time of day on some days of the week: the schedules that a planner can set without cron. */
export interface WeeklyTime {
  /** "HH:MM", 24-hour. */
  time: string;
  /** 0 is Sunday. */
  days: number[];
}

export const DAY_NAMES = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
export const WEEK = [1, 2, 3, 4, 5, 6, 0];

export function toCron({ time, days }: WeeklyTime): string {
  const [hour, minute] = time.split(':').map(Number);
  return `${minute} ${hour} * * ${days.length === 7 ? '*' : days.toSorted().join(',')}`;
}

/** Undefined where the expression says more than a weekly time can. */
export function fromCron(cron: string): WeeklyTime | undefined {
  const match = /^(\d\d?) (\d\d?) \* \* (\*|[0-7](?:-[0-7])?(?:,[0-7](?:-[0-7])?)*)$/.exec(cron);
  if (!match) return undefined;
  const [, minute, hour, dayList] = match;
  const days = new Set<number>();
  for (const range of dayList.replace('*', '0-6').split(',')) {
    const [first, last = first] = range.split('-').map(Number);
    for (let day = first; day <= last; day++) days.add(day % 7);
  }
  return {
    time: `${hour.padStart(2, '0')}:${minute.padStart(2, '0')}`,
    days: WEEK.filter((day) => days.has(day)),
  };
}

export function describeCron(cron: string): string {
  const weekly = fromCron(cron);
  if (!weekly) return `Cron “${cron}”`;
  const days = weekly.days.map((day) => DAY_NAMES[day]).join(', ');
  if (weekly.days.length === 7) return `Every day at ${weekly.time}`;
  return `${days === 'Mon, Tue, Wed, Thu, Fri' ? 'Weekdays' : days} at ${weekly.time}`;
}
