import { Injectable } from '@nestjs/common';
import type { Fix } from '../../streets/traces/fix.js';
import { vehicleOf } from '../keys/own-vehicle.js';
import type { CurrentKey } from '../schemas/keys.js';
import type { Receipt } from '../schemas/positions.js';
import { Database } from '../storage/database.js';

export interface Report {
  vehicle?: string;
  /** Null where the tracker had no position. */
  fix: Fix | null;
}

@Injectable()
export class PositionsService {
  constructor(private readonly database: Database) {}

  /** Answers only once all fixes are committed, so a device may then forget them. */
  async add(key: CurrentKey, reports: Report[]): Promise<Receipt> {
    const fixes = reports.flatMap(({ vehicle, fix }) =>
      fix ? [{ ...fix, vehicle: vehicleOf(key, vehicle) }] : [],
    );
    const stored = await this.database.fixes.add(fixes);
    return { stored, duplicates: fixes.length - stored, ignored: reports.length - fixes.length };
  }
}
