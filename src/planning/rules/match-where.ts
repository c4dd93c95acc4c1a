import { InputError } from '../../common/input-error.js';
import type { Attributes } from '../../streets/network.js';
import { quoteList } from '../../streets/wording.js';
import type { Where } from './rules-schema.js';

const PLAIN_NUMBER = /^-?(0|[1-9]\d*)\.\d*$/;

/** The form in which values are compared. It works on text, so that long ids keep every digit. */
export function looseKey(value: Attributes[string] | undefined): string {
  const text = String(value ?? '')
    .trim()
    .replace(/\s+/g, ' ')
    .toLowerCase()
    .normalize();
  return PLAIN_NUMBER.test(text) ? text.replace(/\.?0*$/, '') : text;
}

/** The attributes of a network's segments or a layer's features, ready to be searched. */
export class AttributeTable {
  /** The commonest first. */
  readonly names: string[];
  private readonly columns = new Map<string, string[]>();

  constructor(private readonly rows: Attributes[]) {
    const counts = new Map<string, number>();
    for (const row of rows) for (const name in row) counts.set(name, (counts.get(name) ?? 0) + 1);
    this.names = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  }

  /** The attribute's name as the file spells it. */
  resolve(wanted: string, subject: string): string {
    const name = this.names.includes(wanted)
      ? wanted
      : this.names.find((known) => looseKey(known) === looseKey(wanted));
    if (name !== undefined) return name;
    const known = this.names.length > 0 ? `it has ${quoteList(this.names, 80)}` : 'it has none';
    throw new InputError(
      'unknown_attribute',
      `${subject} names the attribute ${JSON.stringify(wanted)}, which the file does not have; ${known}.`,
    );
  }

  /** Tells by its index whether a row matches. `report` hears of values that no row has. */
  matcher(
    where: Where,
    subject: string,
    report: (message: string) => void,
  ): (row: number) => boolean {
    const tests = Object.entries(where).map(([wanted, valueOrList]) => {
      const name = this.resolve(wanted, subject);
      const column = this.column(name);
      const values = [valueOrList].flat();
      const present = new Set(column);
      const absent = values.filter((value) => !present.has(looseKey(value)));
      if (absent.length > 0)
        report(
          `${subject} asks for ${name} = ${quoteList(absent)}, but the file has only ${quoteList([...present], 10)}.`,
        );
      return { column, keys: new Set(values.map(looseKey)) };
    });
    return (row) => tests.every(({ column, keys }) => keys.has(column[row]));
  }

  private column(name: string): string[] {
    if (!this.columns.has(name))
      this.columns.set(
        name,
        this.rows.map((row) => looseKey(Object.hasOwn(row, name) ? row[name] : null)),
      );
    return this.columns.get(name)!;
  }
}
