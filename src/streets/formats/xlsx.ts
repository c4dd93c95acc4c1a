import { enforceHeapRoom, enforceLimit } from '../limits.js';
import type { Reading, SourceLayer } from '../reading.js';
import { damaged, type Source } from '../source/source.js';
import { textChunks } from '../source/text.js';
import { parseXml, type XmlAttributes, type XmlHandler } from '../source/xml.js';
import { TableReader } from './table.js';

const LAST_COLUMN = 16_383;
const ROWS_OF_A_TABLE = 4;

export const isWorkbook = (members: Source[]): boolean =>
  members.some(({ name }) => name === 'xl/workbook.xml');

/** One layer for each visible sheet. The first ranks highest, unless it is a mere cover. */
export async function workbookLayers(members: Source[], reading: Reading): Promise<SourceLayer[]> {
  const workbook = new Workbook(members, reading);
  const layers: SourceLayer[] = [];
  for (const { name, part } of await workbook.listSheets()) {
    const size = Math.min(await workbook.countRows(part), ROWS_OF_A_TABLE);
    if (size > 0) layers.push({ name, kind: 'table', size, read: () => workbook.readSheet(part) });
  }
  return layers;
}

class Workbook {
  constructor(
    private readonly members: Source[],
    private readonly reading: Reading,
  ) {}

  async listSheets(): Promise<{ name: string; part: string }[]> {
    const parts = new Map<string | undefined, string>();
    await this.parse('xl/_rels/workbook.xml.rels', {
      open: (_, { Id, Target = '' }) => parts.set(Id, `xl/${Target.replace(/^\/?xl\//, '')}`),
    });
    const sheets: { name: string; part: string }[] = [];
    await this.parse('xl/workbook.xml', {
      open(element, attributes) {
        if (element !== 'sheet' || /hidden/i.test(attributes.state ?? '')) return;
        const idKey = Object.keys(attributes).find((key) => key.endsWith(':id')) ?? '';
        const part = parts.get(attributes[idKey]);
        if (!part) throw damaged('workbook', 'a sheet is missing');
        enforceLimit('archiveEntries', sheets.push({ name: attributes.name ?? part, part }));
      },
    });
    return sheets;
  }

  async readSheet(part: string): Promise<void> {
    this.reading.format = 'xlsx';
    const strings = await this.sharedStrings();
    const digitsOfStyle = await this.paddedStyles();
    const table = new TableReader(this.reading);
    let row: string[] = [];
    let cell: XmlAttributes = {};
    let content = '';
    await this.parse(part, {
      open(element, attributes) {
        if (element === 'c') [cell, content] = [attributes, ''];
      },
      close(element, text, parent) {
        if (element === 'v' || (element === 't' && parent !== 'rPh')) content += text;
        else if (element === 'c' && content !== '') {
          const column = Math.min(columnOf(cell.r) ?? row.length, LAST_COLUMN);
          while (row.length < column) row.push('');
          if (cell.t === 's') row[column] = strings[Number(content)] ?? '';
          else if (cell.t === 'b') row[column] = content === '1' ? 'true' : 'false';
          else if (cell.t && cell.t !== 'n') row[column] = content;
          else row[column] = shownNumber(content, digitsOfStyle[Number(cell.s ?? 0)] ?? 0);
        } else if (element === 'row') {
          table.addRow(row);
          row = [];
        }
      },
    });
    table.end();
  }

  /** The rows with values. A large sheet is not read for this, as it has enough. */
  async countRows(part: string): Promise<number> {
    if (this.members.some(({ name, sizeBytes }) => name === part && sizeBytes > 65_536))
      return Infinity;
    let rows = 0;
    let isFilled = false;
    await this.parse(part, {
      close(element) {
        isFilled ||= element === 'v' || element === 'is';
        if (element === 'row' && isFilled) [rows, isFilled] = [rows + 1, false];
      },
    });
    return rows;
  }

  private async sharedStrings(): Promise<string[]> {
    const strings: string[] = [];
    let runs = '';
    await this.parse('xl/sharedStrings.xml', {
      close(element, text, parent) {
        if (element === 't' && parent !== 'rPh') runs += text;
        if (element !== 'si') return;
        if (strings.push(runs) % 4096 === 0) enforceHeapRoom();
        runs = '';
      },
    });
    return strings;
  }

  /** Cell style → the digits of a number format such as 00000, which is how ids keep their zeros. */
  private async paddedStyles(): Promise<number[]> {
    const digitsOfFormat = new Map<string | undefined, number>();
    const digitsOfStyle: number[] = [];
    let inCellStyles = false;
    await this.parse('xl/styles.xml', {
      open(element, { numFmtId, formatCode = '' }) {
        if (element === 'numFmt' && /^0{1,40}$/.test(formatCode))
          digitsOfFormat.set(numFmtId, formatCode.length);
        else if (element === 'cellXfs') inCellStyles = true;
        else if (element === 'xf' && inCellStyles)
          digitsOfStyle.push(digitsOfFormat.get(numFmtId) ?? 0);
      },
      close: (element) => (inCellStyles &&= element !== 'cellXfs'),
    });
    return digitsOfStyle;
  }

  private async parse(part: string, handler: XmlHandler): Promise<void> {
    const member = this.members.find(({ name }) => name === part);
    if (member) await parseXml(textChunks(member, this.reading), 'xlsx', handler);
  }
}

/** "C7" is in column 2. */
function columnOf(reference: string | undefined): number | null {
  const letters = /^[A-Z]+/.exec(reference ?? '')?.[0];
  return letters ? [...letters].reduce((sum, c) => 26 * sum + c.charCodeAt(0) - 64, 0) - 1 : null;
}

function shownNumber(stored: string, digits: number): string {
  const text = /^\d+$/.test(stored) ? stored : String(Number(Number(stored).toPrecision(15)));
  return /^\d+$/.test(text) ? text.padStart(digits, '0') : text;
}
