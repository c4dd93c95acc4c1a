import { Injectable } from '@nestjs/common';
import { KeysService, keyView } from '../keys/keys.service.js';
import { notFound } from '../problem.js';
import { PublicationsService, tourOf } from '../publications/publications.service.js';
import type { LinkQuery, NewLink } from '../schemas/cab.js';
import type { Page } from '../schemas/common.js';
import type { CreatedKey, KeyView } from '../schemas/keys.js';
import { Database } from '../storage/database.js';
import { mapPage } from '../storage/table.js';

/** A cab link is a device's key with a publication. Planners manage these, and no other keys. */
@Injectable()
export class LinksService {
  constructor(
    private readonly database: Database,
    private readonly keys: KeysService,
    private readonly publications: PublicationsService,
  ) {}

  async create(id: string, link: NewLink): Promise<CreatedKey> {
    tourOf(await this.publications.get(link.publicationId), link.vehicle);
    return this.keys.create(id, { ...link, name: `Cab of ${link.vehicle}`, role: 'device' });
  }

  async list(query: LinkQuery): Promise<Page<KeyView>> {
    return mapPage(await this.database.keys.pageOfLinks(query), keyView);
  }

  async get(id: string): Promise<KeyView> {
    const key = await this.database.keys.findOne({ id });
    if (!key?.publicationId) throw notFound('cab link', id);
    return keyView(key);
  }

  async revoke(id: string): Promise<void> {
    await this.get(id);
    await this.keys.revoke(id);
  }
}
