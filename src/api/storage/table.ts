import {
  LessThan,
  type EntityManager,
  type FindOneOptions,
  type FindOptionsOrder,
  type FindOptionsSelect,
  type FindOptionsWhere,
} from 'typeorm';
import { columns, type Columns } from '../../platform/database/columns.js';
import type { StoredRow } from '../../platform/database/stored-row.js';
import { notFound } from '../problem.js';
import type { Page, PageQuery } from '../schemas/common.js';

/** Rows whose columns have these values. */
export type Match<Row> = { [Name in keyof Row]?: NonNullable<Row[Name]> };

/** What can be done with the rows of any table. Each table adds its own queries. */
export class Table<Row extends StoredRow> {
  constructor(
    readonly manager: EntityManager,
    readonly entity: new () => Row,
    /** Names a row in a refusal. */
    private readonly noun: string,
  ) {}

  async get(id: string, options: Pick<FindOneOptions<Row>, 'select' | 'lock'> = {}): Promise<Row> {
    const row = await this.manager.findOne(this.entity, { where: this.byId(id), ...options });
    if (!row) throw notFound(this.noun, id);
    return row;
  }

  findOne(match: Match<Row>, select?: FindOptionsSelect<Row>): Promise<Row | null> {
    return this.manager.findOne(this.entity, { select, where: match as FindOptionsWhere<Row> });
  }

  /** The rows that meet any of the matches. */
  findAll(match: Match<Row> | Match<Row>[], select?: FindOptionsSelect<Row>): Promise<Row[]> {
    return this.manager.find(this.entity, { select, where: match as FindOptionsWhere<Row> });
  }

  has(match: Match<Row>): Promise<boolean> {
    return this.manager.existsBy(this.entity, match as FindOptionsWhere<Row>);
  }

  /** Holds the row until the transaction ends. */
  lock(id: string): Promise<Row> {
    return this.get(id, { lock: { mode: 'pessimistic_write' } });
  }

  /** The rows that match the query's other members, newest first. */
  async page(
    { limit, cursor, ...filters }: PageQuery & FindOptionsWhere<Row>,
    select?: FindOptionsSelect<Row>,
  ): Promise<Page<Row>> {
    const rows = await this.manager.find(this.entity, {
      select,
      where: { ...filters, ...(cursor && { seq: LessThan(cursor) }) } as FindOptionsWhere<Row>,
      order: { seq: 'DESC' } as FindOptionsOrder<Row>,
      take: limit + 1,
    });
    const nextCursor = rows.length > limit ? rows[limit - 1].seq : null;
    return { items: rows.slice(0, limit), nextCursor };
  }

  async insert(values: Columns<Row>): Promise<void> {
    await this.manager.insert(this.entity, columns(values));
  }

  async update(id: string, values: Columns<Row>): Promise<void> {
    const { affected } = await this.manager.update(this.entity, id, columns(values));
    if (!affected) throw notFound(this.noun, id);
  }

  async delete(id: string): Promise<void> {
    const { affected } = await this.manager.delete(this.entity, id);
    if (!affected) throw notFound(this.noun, id);
  }

  /** Runs `create` unless a repeat of this request has made the row. Tells whether it was made here. */
  async createOnce(id: string, create: () => Promise<unknown>): Promise<boolean> {
    const exists = (): Promise<boolean> => this.manager.existsBy(this.entity, this.byId(id));
    if (await exists()) return false;
    try {
      await create();
      return true;
    } catch (error) {
      if (await exists()) return false;
      throw error;
    }
  }

  private byId(id: string): FindOptionsWhere<Row> {
    return { id } as FindOptionsWhere<Row>;
  }
}

export function mapPage<Row, Item>(page: Page<Row>, view: (row: Row) => Item): Page<Item> {
  return { items: page.items.map(view), nextCursor: page.nextCursor };
}
