import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { useCurbline } from './curbline.js';

// Small street files whose right results were worked out on paper. `expect` holds values of the summary
// or the report, to within 1%, and ids of streets that a tour must keep off or start on.
const cases = JSON.parse(readFileSync('test/cases/cases.json', 'utf8'));
const curbline = useCurbline();

it.each(cases)('$name', ({ file, command, args = [], expect: expected }: any) => {
  const { notDriven = [], notDrivenWest = [], startsOn, fields, ...values } = expected;
  const answer = curbline.json([command, resolve('test/cases', file), ...args]);
  if (fields) expect(answer.fields).toMatchObject(fields);
  for (const [key, value] of Object.entries<number>(values))
    expect(Math.abs((answer.summary ?? answer)[key] - value)).toBeLessThanOrEqual(value / 100);
  if (command !== 'plan') return;

  const steps = answer.features.map(({ properties, geometry: { coordinates } }) => ({
    id: properties.sourceId,
    runsWest: coordinates.at(-1)[0] < coordinates[0][0],
  }));
  expect(steps.filter(({ id }) => notDriven.includes(id))).toEqual([]);
  expect(steps.filter(({ id, runsWest }) => runsWest && notDrivenWest.includes(id))).toEqual([]);
  if (startsOn) expect(startsOn).toContain(steps[0].id);
});
