import type { VNode } from 'preact';
import type { Reason } from '../../../src/planning/tours/unserved.js';
import type { Summary } from '../../api/types.js';
import { formatCount, formatDuration } from '../../lib/format.js';
import { streetName } from '../../lib/rules.js';
import { lengthText } from '../../state/preferences.js';
import { unserved, whenText } from '../../state/tours.js';
import { QueryError } from '../../ui/feedback.js';
import { Disclosure, Facts, LongList, Section } from '../../ui/layout.js';
import { PlaceItem } from '../parts.js';

/** The API's messages speak of one street, and are too long for a heading. */
const CAUSES: Record<Reason, string> = {
  closed: 'Closed',
  cut_off: 'Cut off by closures',
  disconnected: 'Not joined to the other streets',
  no_way_in: 'No legal way in',
  no_way_out: 'No legal way out',
  turn_rules: 'Barred by the rules on turns',
  one_way: 'On another one-way branch',
  too_large: 'Trucks are too large',
  avoided: 'Trucks must keep off',
  exceeds_capacity: 'More than a full load',
  too_far: 'Too far for a shift',
  shift: 'Shifts are full',
  capacity: 'Trucks run empty',
  assigned: 'Given to a truck that cannot serve it',
  locked: 'All tours are locked',
  window_out_of_reach: 'Cannot be reached in time',
  window: 'Too little time in the hours allowed',
  missed: 'Missed by the route',
};

/** Plans of release 1.0.0 have no totals of their own. */
const shortfallOf = (summary: Summary): Summary['shortfall'] =>
  summary.shortfall ?? unserved.data.value?.summary;

/** A sliver of a street must not read as nothing. */
const leftText = (leftM: number): string => lengthText(Math.max(1, leftM));

export function Shortfall({ summary }: { summary: Summary }): VNode {
  const shortfall = shortfallOf(summary);
  if (!shortfall) return <QueryError query={unserved} />;
  const { leftM, priorities, causes, estimate } = shortfall;
  return (
    <div class="unserved">
      <Section title={`${leftText(leftM)} not served`}>
        {priorities.some(({ priority }) => priority !== null) && (
          <Facts
            facts={priorities.map(({ priority, leftM }) => [
              priority === null ? 'No priority' : `Priority ${priority}`,
              `${lengthText(leftM)} left`,
            ])}
          />
        )}
        {estimate && (
          <p>
            It would take about {formatCount(estimate.trucks, 'truck')} in all, or{' '}
            {formatDuration(estimate.finishedS)} with these. That estimate tends to be low.
          </p>
        )}
        {causes.map(({ reason, message, leftM }) => (
          <Disclosure title={CAUSES[reason as Reason] ?? message} note={leftText(leftM)}>
            <p class="muted">{message}</p>
            <LongList
              items={summary.unserved.filter((street) => street.reason === reason)}
              first={5}
            >
              {(street) => <PlaceItem title={streetName(street)} position={street.location} />}
            </LongList>
          </Disclosure>
        ))}
        <QueryError query={unserved} />
      </Section>
    </div>
  );
}

/** A class is only called done if all of it is served. */
export function PriorityTimes({ summary }: { summary: Summary }): VNode | null {
  if (summary.priorities.length === 0) return null;
  const short = shortfallOf(summary)?.priorities;
  return (
    <Facts
      facts={summary.priorities.map(({ priority, finishedS, complete, servedM, requiredM }) => {
        const hasLeft = short?.some((each) => each.priority === priority && each.leftM > 0);
        const isDone = complete ?? !(hasLeft ?? summary.unserved.length > 0);
        const served = requiredM
          ? `${lengthText(servedM!)} of ${lengthText(requiredM)} served`
          : 'Not done';
        return [`Priority ${priority}`, isDone ? `Done ${whenText(finishedS)}` : served];
      })}
    />
  );
}
