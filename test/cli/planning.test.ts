import { SAMPLE_TOWN, useCurbline } from './curbline.js';

const { run, json } = useCurbline();

it('bases a plan on saved beats, and compares the two', () => {
  const job = '{"beats":{"column":"district"},"maxIterations":20}';
  const rules = '[{"service":"both-sides"}]';
  const beats = json(['plan', SAMPLE_TOWN, '--rules', rules, '--job', job, '--save', 'a.plan']);
  const closure = '{"closures":{"where":{"name":"Boathouse Lane"}}}';
  const based = ['plan', SAMPLE_TOWN, '--based-on', 'a.plan', '--job', closure];
  const { stdout, stderr } = run([...based, '--save', 'b.plan']);
  const { summary } = JSON.parse(stdout);
  expect(stderr).toMatch(/It is closed\.[^]*no work went to another truck/);
  expect(summary.tours.map(({ vehicle }: any) => vehicle)).toEqual(['East', 'West']);
  expect(summary.serviceM + summary.shortfall.leftM).toBeCloseTo(beats.summary.serviceM);

  expect(json(['compare', 'a.plan', 'b.plan'])).toMatchObject({
    summary: { changes: summary.changes },
    features: [{ properties: { name: 'Boathouse Lane', change: 'dropped', passes: 2 } }],
  });
  expect(json(['unserved', 'b.plan']).summary).toEqual(summary.shortfall);
  expect(json(['fleet-sizes', 'a.plan', '--trucks', '3']).items).toMatchObject([
    { trucks: 3, figures: { leftM: 0 } },
  ]);
});

it('says which options of the earlier plan a job with a fleet leaves behind', () => {
  const plan = ['plan', SAMPLE_TOWN, '--time-limit', '0.1'];
  const job = '{"objective":"distance","closures":{"where":{"name":"Boathouse Lane"}}}';
  json([...plan, '--job', job, '--save', 'c.plan']);
  const based = [...plan, '--based-on', 'c.plan'];
  expect(run([...based, '--job', '{"fleet":[{}]}']).stderr).toMatch(/no objective, closures:/);
  expect(run([...based, '--vehicles', '1']).stderr).not.toMatch(/takes nothing over/);
});
