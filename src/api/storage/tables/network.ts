import { Column, Entity, Not } from 'typeorm';
import { StoredRow } from '../../../platform/database/stored-row.js';
import { Table } from '../table.js';

@Entity('network')
export class Network extends StoredRow {
  @Column('text') name!: string;
  /** The version in use. It changes under this row's lock, together with all required sets. */
  @Column('integer', { nullable: true }) version!: number | null;
  @Column('integer') latestVersion!: number;
}

export class NetworkTable extends Table<Network> {
  hasOtherThan(id: string): Promise<boolean> {
    return this.manager.existsBy(Network, { id: Not(id) });
  }
}
