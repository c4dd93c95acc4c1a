import { ageBand, alertsOf, defaultSince, missedSteps } from '../../web/lib/dispatch.js';

const NOW_MS = Date.parse('2027-01-05T06:00:00Z');
const ago = (minutes: number) => new Date(NOW_MS - 60_000 * minutes).toISOString();

describe("the dispatcher's view", () => {
  it('bands streets by time since service', () => {
    const times = [ago(-1), ago(20), ago(120), ago(900), null];
    expect(times.map((time) => ageBand(time, NOW_MS))).toEqual([0, 1, 2, 3, 4]);
  });

  it("counts from the shift's start, but never an earlier storm", () => {
    const starts = [ago(90), ago(20_000), ago(-300)];
    expect(starts.map((start) => defaultSince(start, NOW_MS))).toEqual([90, 720, 60].map(ago));
  });

  it('tells of trucks that are silent, off route or late, until they finish', () => {
    const alerts = (minutes: number, progress: object) =>
      alertsOf(
        { last: { time: ago(minutes) }, progress: { doneSteps: 1, steps: 9, ...progress } } as any,
        NOW_MS,
      );
    expect(alerts(1, { lateS: 200 })).toEqual([]);
    expect(alerts(4, { lateS: 600, offRoute: true })).toEqual([
      'Silent for 4 min',
      'Off route',
      '10 min late',
    ]);
    expect(alerts(60, { doneSteps: 9 })).toEqual([]);
    expect(alertsOf({ last: null } as any, NOW_MS)).toEqual(['No position yet']);
  });

  it('finds the passes that a truck has left behind unserved', () => {
    const steps = [1, 2, 3, 4].map((seq) => ({
      properties: { tour: 1, seq, segmentId: seq, side: 'right', action: 'service' },
    }));
    const passes = [
      { properties: { segmentId: 1, side: 'right', servedAt: ago(1) } },
      { properties: { segmentId: 2, side: 'right', servedAt: null } },
      { properties: { segmentId: 3, side: 'left', servedAt: ago(1) } },
    ];
    const trucks = [{ tour: 1, progress: { doneSteps: 3 } }];
    expect(missedSteps(steps as any, trucks as any, passes as any)).toEqual([steps[1]]);
  });
});
