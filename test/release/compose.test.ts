import { readFileSync } from 'node:fs';
import { SETTING_NAMES } from '../../src/platform/config.js';

it('lets every setting reach the containers, but for those that the image fixes', () => {
  const [compose, image] = ['docker-compose.yml', 'Dockerfile'].map((path) =>
    readFileSync(path, 'utf8'),
  );
  const isSet = (name: string) => compose.includes(` ${name}:`) || image.includes(` ${name}=`);
  expect(SETTING_NAMES.filter((name) => !isSet(name))).toEqual([]);
});
