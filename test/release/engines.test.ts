import { readFileSync } from 'node:fs';
import semver from 'semver';

const read = (path: string) => readFileSync(path, 'utf8');
const { engines } = JSON.parse(read('package.json'));

it('names in `engines` only versions of Node that every dependency runs on', () => {
  const packages = Object.entries<any>(JSON.parse(read('package-lock.json')).packages);
  const narrower = packages
    .filter(([, { dev, engines: theirs }]) => !dev && theirs?.node)
    .filter(([, { engines: theirs }]) => !semver.subset(engines.node, theirs.node))
    .map(([path, { engines: theirs }]) => `${path} needs ${theirs.node}`);
  expect(narrower).toEqual([]);
});

it('builds the image on the Node that CI tests as the current LTS', () => {
  const [, tested] = /^LTS_NODE=(\S+)/m.exec(read('.ci/run'))!;
  const built = [...read('Dockerfile').matchAll(/^FROM node:(\d+)/gm)].map(([, major]) => +major);
  expect(new Set(built)).toEqual(new Set([semver.major(tested)]));
  expect(semver.satisfies(tested, engines.node)).toBe(true);
});
