import { Column, Entity } from 'typeorm';
import { WorkItem } from '../../../platform/database/work-item.js';
import type { ExtensionResult } from '../../../solver/extension/instance.js';
import type { NewExtension } from '../../schemas/extensions.js';

@Entity('extension')
export class Extension extends WorkItem {
  /** It can be large, so only the thread that solves it reads it. */
  @Column('json', { select: false }) request!: Omit<NewExtension, 'timeLimitS'>;
  @Column('double precision') timeLimitS!: number;
  @Column('json', { nullable: true }) result!: ExtensionResult | null;
}
