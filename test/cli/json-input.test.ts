import { join } from 'node:path';
import { readJsonObject } from '../../src/cli/json-input.js';
import { useCurbline } from './curbline.js';

const { folder, write } = useCurbline();

function fromFile(content: string | Buffer) {
  write('job.json', content);
  return readJsonObject('--job', `@${join(folder, 'job.json')}`);
}

describe('a JSON option', () => {
  const text = '{"name":"Köln"}\r\n';
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  it.each([
    ['UTF-8', text],
    ['UTF-8 with a byte-order mark', `\ufeff${text}`],
    ['UTF-16 as PowerShell writes it', utf16(`\ufeff${text}`)],
    ['UTF-16 with no mark', utf16(text)],
    ['big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
  ])('is read from a file in %s', async (_, content) => {
    expect(await fromFile(content)).toEqual({ name: 'Köln' });
  });

  it.each([
    [Buffer.from(text, 'latin1'), /save it as UTF-8/],
    [' \n', /is empty/],
    ['{\n  "seed": 1,\n}', /not valid JSON: .* at line 3, column 1\.$/],
    ['{"seed": NaN}', /Unexpected token 'N' near «\{"seed": NaN\}»\.$/],
    ['[]', /must be a JSON object/],
  ])('is refused where the file is %j', async (content, message) => {
    await expect(fromFile(content)).rejects.toThrow(message);
  });

  it('suggests the @ that a file name lacks', async () => {
    await expect(readJsonObject('--job', 'job.json')).rejects.toThrow('write --job @job.json');
  });
});
