import type { QueryDeepPartialEntity } from 'typeorm';

/** Values for some columns of a row. A function gives an SQL expression. */
export type Columns<Row> = { [Name in keyof Row]?: Row[Name] | (() => string) };

/** TypeORM's own type for this descends into JSON columns, and cannot follow open-ended ones. */
export function columns<Row>(values: Columns<Row>): QueryDeepPartialEntity<Row> {
  return values as QueryDeepPartialEntity<Row>;
}
