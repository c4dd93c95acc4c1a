import { Column, Entity } from 'typeorm';
import { StoredRow } from '../../../platform/database/stored-row.js';

@Entity('webhook')
export class Webhook extends StoredRow {
  @Column('text') url!: string;
  @Column('text') secret!: string;
}
