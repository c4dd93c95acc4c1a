import { Random } from '../../src/common/random.js';
import { checkDriving } from '../../src/planning/check/check-driving.js';
import { planDetour, type DetourRequest } from '../../src/planning/detour/detour.js';
import { arcOf } from '../../src/planning/geometry/junctions.js';
import { planTours } from '../../src/planning/index.js';
import { resumeJob } from '../../src/planning/job/resume-job.js';
import type { Step } from '../../src/planning/plan.js';
import { pointsAlong } from '../../src/streets/geometry/lines.js';
import type { StreetNetwork } from '../../src/streets/network.js';
import { randomTown, withLimits } from '../planning/random-town.js';
import { at, gridParts, job, path, refusal, town, type Street } from '../planning/town.js';

async function planned(streets: StreetNetwork, rules: object[], settings: object = {}) {
  const [network, requiredSet, options] = job(streets, rules, { maxIterations: 20, ...settings });
  const plan = await planTours(network, requiredSet, options, { threads: 1 });
  const request = { network, requiredSet, options, layers: {} };
  const detour = (given: Partial<DetourRequest>) =>
    planDetour(request, plan, plan.tours[0], {
      doneSteps: 0,
      trail: [at(0, 0)],
      blocked: [],
      ...given,
    });
  return { plan, request, detour };
}

const passes = (steps: Step[]) =>
  steps.flatMap((step) => (step.action === 'service' ? arcOf(step.segmentId, step.reversed) : []));

describe('a detour', () => {
  //  D - E - F
  //  |   |   |
  //  A - B - C
  const { points, streets } = gridParts(3, 2);
  const idOf = (street: string) => streets.indexOf(street);
  /** The tour serves only BC, and the truck has turned north at B. */
  async function wayBack(changes: Record<string, Street>, restrictions: string[] = [], more = {}) {
    const drawn = streets.map((street) => ({ 'B-C': 'B>C', ...changes })[street] ?? street);
    const { detour } = await planned(town(points, drawn, restrictions), [{ ids: ['BC'] }], {
      end: at(200, 0),
      turns: { uTurns: 'dead-ends' },
      ...more,
    });
    const found = detour({ doneSteps: 1, trail: [at(60, 0), at(100, 20), at(103, 50)] });
    return found && path({ tours: [found.tour] });
  }

  it('goes round the block, and turns round only where that is cut off', async () => {
    expect(await wayBack({})).toBe('BEDABC');
    expect(await wayBack({}, [], { closures: { ids: ['AD'] } })).toBe('BEDEBC');
    expect(await wayBack({ 'A-D': ['A-D', { maxHeightM: 2 }] })).toBe('BEDEBC');
  });

  it('keeps a restriction that began before the street that the truck is on', async () => {
    expect(await wayBack({}, ['no ABED'])).toBe('BEFCFEDABC');
    expect(await wayBack({}, ['no DEBED'])).toBe('BEDABC');
  });

  it('gives no way to a truck that drives against the traffic', async () => {
    expect(await wayBack({ 'B-E': 'E>B' })).toBe(null);
  });

  it('turns a truck round in a blocked street, unless that is one-way', async () => {
    const request = { arc: arcOf(idOf('A-B'), false), blocked: [idOf('A-B')] };
    const twoWay = await planned(town(points, streets), [{ ids: ['BC'] }]);
    const found = twoWay.detour(request)!;
    expect([found.turnsBack, path({ tours: [found.tour] })]).toEqual([
      true,
      expect.stringMatching(/^BADEBC.*DA$/),
    ]);
    const oneWay = await planned(town(points, ['A>B', ...streets.slice(1)]), [{ ids: ['BC'] }]);
    expect(oneWay.detour(request)).toBe(null);
    expect(() => oneWay.detour({ blocked: [99] })).toThrow(refusal('invalid_input', /segment 99/));
  });

  it('is legal by the validator in random towns, and keeps the passes in order', async () => {
    let [found, cutOff] = [0, 0];
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const network = withLimits(randomTown(random), random);
      const work = await planned(network, [{ service: 'both-sides' }]).catch((error) => {
        if (error.name !== 'InputError') throw error;
      });
      for (let round = 0; work && round < 10; round++) {
        const { plan, request } = work;
        const { steps } = plan.tours[0];
        const { coordinates, lengthM } = random.pick(network.segments);
        const line = random.below(2) ? coordinates : coordinates.toReversed();
        const trail = pointsAlong(line, lengthM, 3).map(({ position }) => position);
        const blocked = random.below(2) ? [random.below(network.segments.length)] : [];
        const doneSteps = random.below(steps.length);
        const detour = work.detour({ doneSteps, trail: trail.slice(0, 2), blocked });
        if (!detour) continue;
        found++;
        cutOff += +(detour.unreachable > 0);

        const resumed = resumeJob(request, plan.carried!, {
          closed: blocked,
          excused: [],
          served: [],
        });
        const faults = checkDriving(resumed, [detour.tour])
          .map(({ code }) => code)
          .filter((code) => !['wrong_start', 'wrong_end', 'local_access'].includes(code));
        expect({ seed, faults }).toEqual({ seed, faults: [] });

        const due = passes(steps.slice(doneSteps)).filter((arc) => !blocked.includes(arc >> 1));
        const made = passes(detour.tour.steps);
        expect(made).toEqual(due.filter((arc) => made.includes(arc)));
        expect(due.length - made.length).toBeLessThanOrEqual(detour.unreachable);
      }
    }
    expect(found).toBeGreaterThan(200);
    expect(cutOff).toBeLessThan(found / 3);
  });
});
