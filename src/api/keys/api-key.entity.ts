import { Column, Entity } from 'typeorm';
import { StoredRow } from '../../platform/database/stored-row.js';
import type { Role } from './keys.schemas.js';

@Entity('api_key')
export class ApiKey extends StoredRow {
  @Column('text') name!: string;
  @Column('text') role!: Role;
  @Column('text') prefix!: string;
  /** SHA-256. A key is 256 random bits, so a slow hash would add nothing. */
  @Column('text') hash!: string;
}
