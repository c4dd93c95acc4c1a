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
import type { Page, PageQuery } from '../http/common.schemas.js';
import { notFound } from '../http/problem.js';

/** What the services of all resources do with their rows. */
export class Table<Row extends StoredRow> {
  constructor(
    private readonly manager: EntityManager,
    private readonly entity: new () => Row,
    /** Names a row in a refusal. */
    private readonly noun: string,
  ) {}

  /** The same table, within a transaction. */
  in(transaction: EntityManager): Table<Row> {
    return new Table(transaction, this.entity, this.noun);
  }

  async get(id: string, options: Pick<FindOneOptions<Row>, 'select' | 'lock'> = {}): Promise<Row> {
    const row = await this.manager.findOne(this.entity, { where: this.byId(id), ...options });
    if (!row) throw notFound(this.noun, id);
    return row;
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
