import { enforceLimit } from '../limits.js';
import { damaged } from '../source/source.js';

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [
  ...'"\\,[]{}',
].map((character) => character.charCodeAt(0));
const RECORD_SEPARATOR = 0x1e;
const END_OF_FILE_MARK = 0x1a;
const BYTE_ORDER_MARK = 0xfeff;
const LIST_KEY = /"(features|elements)"\s*:\s*$/;

export interface JsonHandler {
  /** An item of a top-level list, or of a document's `features` or `elements`. */
  item(value: unknown): void;
  /** A top-level value, after its items and with their list left empty. */
  document(value: unknown): void;
}

/**
 * Cuts a stream of JSON documents into pieces for `JSON.parse`. That is several times faster than a
 * streaming parser, and no string grows beyond one feature, whatever the size of the file.
 */
export class JsonSplitter {
  private depth = 0;
  /** The depth of the items while their list is open, otherwise 0. */
  private itemDepth = 0;
  private inString = false;
  private escaped = false;
  /** The text so far of the current document, and of the current item. */
  private shell = '';
  private item = '';
  private records = 0;

  constructor(private readonly handler: JsonHandler) {}

  write(text: string): void {
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      if (this.inString) {
        at = this.skipString(text, at);
        continue;
      }
      const code = text.charCodeAt(at);
      if (code === OPEN_LIST || code === OPEN_OBJECT) {
        if (this.depth === 0) start = at;
        enforceLimit('nestingDepth', ++this.depth);
        if (code === OPEN_OBJECT || this.itemDepth > 0 || this.depth > 2) continue;
        this.openList(text.slice(start, at));
        start = at + 1;
      } else if (this.depth === 0) {
        this.expectBlank(code);
      } else if (code === QUOTE) {
        this.inString = true;
      } else if (code === COMMA && this.depth === this.itemDepth) {
        this.finishItem(text.slice(start, at));
        start = at + 1;
      } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
        if (this.depth === this.itemDepth) {
          this.finishItem(text.slice(start, at));
          this.itemDepth = 0;
          start = at;
        }
        if (--this.depth === 0) this.finishDocument(text.slice(start, at + 1));
      }
    }
    if (this.itemDepth > 0) this.item += text.slice(start);
    else if (this.depth > 0) this.shell += text.slice(start);
    enforceLimit('recordBytes', this.item.length + this.shell.length);
  }

  end(): void {
    if (this.depth > 0) throw damaged('JSON', `it ends inside record ${this.records + 1}`);
  }

  /** Returns the place of the closing quote, or the end of `text`. */
  private skipString(text: string, from: number): number {
    let at = this.escaped ? from + 1 : from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === BACKSLASH) at++;
      else if (code === QUOTE) break;
    }
    this.escaped = at > text.length;
    this.inString = at >= text.length;
    return at;
  }

  private expectBlank(code: number): void {
    if (/[\s,]/.test(String.fromCharCode(code))) return;
    if (code === RECORD_SEPARATOR || code === BYTE_ORDER_MARK || code === END_OF_FILE_MARK) return;
    throw damaged('JSON', `stray text after record ${this.records}`);
  }

  private openList(before: string): void {
    const tail = before.length > 200 ? before : this.shell.slice(-200) + before;
    if (this.depth === 1 || LIST_KEY.test(tail.slice(-200))) this.itemDepth = this.depth;
    this.shell += `${before}[`;
  }

  private finishItem(rest: string): void {
    const text = this.item + rest;
    this.item = '';
    if (/\S/.test(text)) this.handler.item(this.parse(text));
  }

  private finishDocument(rest: string): void {
    const text = this.shell + rest;
    this.shell = '';
    this.handler.document(this.parse(text));
  }

  private parse(text: string): unknown {
    this.records++;
    try {
      return JSON.parse(text);
    } catch (error) {
      try {
        // Python and GDAL write a missing number as NaN, which JSON lacks.
        return JSON.parse(
          text.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|NaN|-?Infinity/g, (_, string?: string) =>
            string === undefined ? 'null' : string,
          ),
        );
      } catch {
        throw damaged('JSON', `record ${this.records}: ${(error as Error).message}`);
      }
    }
  }
}
