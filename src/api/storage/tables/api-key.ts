import { Column, Entity, IsNull, Not } from 'typeorm';
import { StoredRow } from '../../../platform/database/stored-row.js';
import type { LinkQuery } from '../../schemas/cab.js';
import type { Page } from '../../schemas/common.js';
import type { CurrentKey, Role } from '../../schemas/keys.js';
import { Table } from '../table.js';

@Entity('api_key')
export class ApiKey extends StoredRow {
  @Column('text') name!: string;
  @Column('text') role!: Role;
  @Column('text', { nullable: true }) vehicle!: string | null;
  /** Set for a cab link. */
  @Column('uuid', { nullable: true }) publicationId!: string | null;
  @Column('text') prefix!: string;
  /** SHA-256. A key is 256 random bits, so a slow hash would add nothing. */
  @Column('text') hash!: string;
}

export class KeyTable extends Table<ApiKey> {
  /** Plain SQL, as this runs for every request. */
  async findByHash(hash: string): Promise<CurrentKey | undefined> {
    const lookUp = `
      SELECT id, name, role, vehicle, publication_id AS "publicationId" FROM api_key WHERE hash = $1`;
    const [key] = await this.manager.query<ApiKey[]>(lookUp, [hash]);
    return (
      key && {
        ...key,
        vehicle: key.vehicle ?? undefined,
        publicationId: key.publicationId ?? undefined,
      }
    );
  }

  pageOfLinks({ publicationId, ...page }: LinkQuery): Promise<Page<ApiKey>> {
    return this.page({ ...page, publicationId: publicationId ?? Not(IsNull()) });
  }

  /** Keeps others from adding a key until the transaction ends. */
  async lockAll(): Promise<void> {
    await this.manager.query('LOCK api_key IN SHARE ROW EXCLUSIVE MODE');
  }
}
