import { BLOCK_FEATURES, BLOCK_GML_MEMBERS, wfsReply } from './format-samples.js';
import { codes, collection, load } from './support.js';

const page = (members) => JSON.stringify({ ...collection(BLOCK_FEATURES), ...members });
const gml = (attributes, after = '') => wfsReply(BLOCK_GML_MEMBERS + after, attributes);
const links = (rel) => [{ rel, href: 'items?offset=3' }];

test.each([
  [page({ numberMatched: 1200, numberReturned: 3 }), "3 of the server's 1,200 features"],
  [page({ totalFeatures: 4 }), "3 of the server's 4 features"],
  [page({ totalFeatures: 'unknown', links: links('next') }), 'one page'],
  [page({ links: links('prev') }), 'one page'],
  [gml('numberMatched="9" numberReturned="3"'), "3 of the server's 9 features"],
  [gml('numberOfFeatures="4"'), "3 of the server's 4 features"],
  [gml('numberMatched="unknown" numberReturned="3" next="wfs?startIndex=3"'), 'one page'],
  [gml('', '<atom:link rel="next" href="items?offset=3"/>'), 'one page'],
  [gml('', '<wfs:truncatedResponse/>'), 'transfer limit'],
])('incomplete reply %#', async (content, message) => {
  expect((await load(content)).report.warnings).toContainEqual(
    expect.objectContaining({ code: 'file_incomplete', message: expect.stringContaining(message) }),
  );
});

test.each([
  ['all that matched', page({ numberMatched: 3, numberReturned: 3, links: links('self') })],
  ['a needless link', page({ numberMatched: 3, links: links('next') })],
  ['an unknown total', gml('numberMatched="unknown" numberReturned="3"')],
  ['pages joined end to end', page({ links: links('next') }) + page({ links: links('prev') })],
])('a reply is complete with %s', async (_, content) => {
  expect(codes((await load(content)).report)).not.toContain('file_incomplete');
});
