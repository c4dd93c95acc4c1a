import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ScheduleView } from '../../api/types.js';
import { DAY_NAMES, fromCron, toCron, WEEK } from '../../lib/weekly-time.js';
import { Button } from '../../ui/button.js';
import { SelectField, TextField } from '../../ui/fields.js';

export type Timing = Pick<ScheduleView, 'name' | 'cron' | 'timezone'>;

const TIME_ZONES = Intl.supportedValuesOf('timeZone').map(
  (zone) => [zone, zone.replaceAll('_', ' ')] as const,
);

export function ScheduleForm(props: {
  initial: Timing;
  action: string;
  onSave: (timing: Timing) => Promise<void>;
  onCancel?: () => void;
}): VNode {
  const [name, setName] = useState(props.initial.name);
  const [timezone, setTimezone] = useState(props.initial.timezone);
  const [cron, setCron] = useState(props.initial.cron);
  // Undefined for a schedule made through the API that no weekly time describes.
  const [weekly, setWeekly] = useState(fromCron(cron));
  const toggleDay = (day: number): void => {
    const { time, days } = weekly!;
    setWeekly({
      time,
      days: days.includes(day) ? days.filter((other) => other !== day) : [...days, day],
    });
  };
  const complete =
    name.trim() !== '' && (!weekly || (weekly.time !== '' && weekly.days.length > 0));
  return (
    <div class="card editing">
      <TextField label="Name" value={name} onChange={setName} />
      {weekly && (
        <fieldset>
          <legend>Days</legend>
          <div class="segmented">
            {WEEK.map((day) => (
              <label>
                <input
                  type="checkbox"
                  checked={weekly.days.includes(day)}
                  onChange={() => toggleDay(day)}
                />
                {DAY_NAMES[day]}
              </label>
            ))}
          </div>
        </fieldset>
      )}
      <div class="pair">
        {weekly ? (
          <TextField
            label="Time"
            type="time"
            value={weekly.time}
            onChange={(time) => setWeekly({ ...weekly, time })}
          />
        ) : (
          <TextField label="Cron expression" value={cron} onChange={setCron} />
        )}
        <SelectField
          label="Time zone"
          choices={TIME_ZONES}
          value={timezone}
          onChange={setTimezone}
        />
      </div>
      <div class="columns">
        {props.onCancel && <Button onClick={props.onCancel}>Cancel</Button>}
        <Button
          kind="primary"
          disabled={!complete}
          onClick={() => props.onSave({ name, timezone, cron: weekly ? toCron(weekly) : cron })}
        >
          {props.action}
        </Button>
      </div>
    </div>
  );
}
