import { SaxesParser } from 'saxes';
import { enforceLimit } from '../limits.js';
import { asInputError } from './source.js';

export type XmlAttributes = Record<string, string | undefined>;

/** Names come without their namespace prefix. */
export interface XmlHandler {
  open?(name: string, attributes: XmlAttributes): void;
  /** `text` is what stood in the element after its last child. */
  close?(name: string, text: string, parent: string | undefined): void;
}

/** Streams XML. The parser reads no DTD and expands no entity from one, so it opens nothing. */
export async function parseXml(
  chunks: AsyncIterable<string>,
  format: string,
  handler: XmlHandler,
): Promise<void> {
  const parser = new SaxesParser();
  parser.ENTITIES.nbsp = ' ';
  const path: string[] = [];
  let text = '';
  let lengthSinceTag = 0;
  let started = false;
  parser.on('opentag', (tag) => {
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    enforceLimit('nestingDepth', path.push(name));
    text = '';
    lengthSinceTag = 0;
    handler.open?.(name, tag.attributes);
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('closetag', () => {
    const name = path.pop()!;
    handler.close?.(name, text, path.at(-1));
    text = '';
  });
  try {
    for await (const chunk of chunks) {
      enforceLimit('recordBytes', (lengthSinceTag += chunk.length));
      parser.write(started ? chunk : chunk.trimStart());
      started = true;
    }
    parser.close();
  } catch (error) {
    throw asInputError(`${format} file`, error);
  }
}
