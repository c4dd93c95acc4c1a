/** The least that code needs of a database. TypeORM's DataSource is one; threads have their own. */
export interface Sql {
  query<Rows>(text: string, parameters?: unknown[]): Promise<Rows>;
}
