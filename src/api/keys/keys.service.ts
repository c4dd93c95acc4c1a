import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { CONFIG, type Config } from '../../platform/config.js';
import type { Page, PageQuery } from '../schemas/common.js';
import type { CreatedKey, CurrentKey, KeyView, NewKey } from '../schemas/keys.js';
import { Database } from '../storage/database.js';
import { mapPage } from '../storage/table.js';
import { ApiKey } from '../storage/tables/api-key.js';

const PREFIX_LENGTH = 10;

/** CURBLINE_API_KEY is not stored, so it stops working as soon as the setting changes. */
const CONFIGURED_KEY: CurrentKey = {
  id: '00000000-0000-0000-0000-000000000000',
  name: 'CURBLINE_API_KEY',
  role: 'admin',
};

@Injectable()
export class KeysService {
  private readonly configuredHash: string | undefined;

  constructor(
    @Inject(CONFIG) config: Config,
    private readonly database: Database,
  ) {
    this.configuredHash = config.CURBLINE_API_KEY && hashOf(config.CURBLINE_API_KEY);
  }

  /** Asks the database every time, so a revocation holds at once in all processes. */
  async identify(secret: string): Promise<CurrentKey | undefined> {
    const hash = hashOf(secret);
    if (hash === this.configuredHash) return CONFIGURED_KEY;
    return this.database.keys.findByHash(hash);
  }

  async create(
    id: string,
    request: NewKey & Pick<CurrentKey, 'publicationId'>,
  ): Promise<CreatedKey> {
    const { secret, ...stored } = generateKey();
    const isNew = await this.database.keys.createOnce(id, () =>
      this.database.keys.insert({ id, ...request, ...stored }),
    );
    return { ...(await this.get(id)), key: isNew ? secret : null };
  }

  /** Makes an admin key and gives its secret, unless there is a way in already. */
  async createFirstAdmin(): Promise<string | undefined> {
    if (this.configuredHash) return undefined;
    return this.database.transaction(async (transaction) => {
      await transaction.keys.lockAll();
      if (await transaction.keys.has({ role: 'admin' })) return undefined;
      const { secret, ...stored } = generateKey();
      const key = { id: randomUUID(), name: 'First admin', role: 'admin' as const, ...stored };
      await transaction.keys.insert(key);
      return secret;
    });
  }

  async list(query: PageQuery): Promise<Page<KeyView>> {
    return mapPage(await this.database.keys.page(query), keyView);
  }

  async get(id: string): Promise<KeyView> {
    return keyView(await this.database.keys.get(id));
  }

  revoke(id: string): Promise<void> {
    return this.database.keys.delete(id);
  }
}

function generateKey(): { secret: string; prefix: string; hash: string } {
  const secret = `cbl_${randomBytes(32).toString('hex')}`;
  return { secret, prefix: secret.slice(0, PREFIX_LENGTH), hash: hashOf(secret) };
}

function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export function keyView({
  id,
  name,
  role,
  vehicle,
  publicationId,
  prefix,
  createdAt,
}: ApiKey): KeyView {
  return {
    id,
    name,
    role,
    vehicle: vehicle ?? undefined,
    publicationId: publicationId ?? undefined,
    prefix,
    createdAt: createdAt.toISOString(),
  };
}
