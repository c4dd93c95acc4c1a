import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { Id, NewId } from '../http/api-request.js';
import { Route } from '../http/route.js';
import { linkQuerySchema, newLinkSchema, type LinkQuery, type NewLink } from '../schemas/cab.js';
import { pageSchema, type Page } from '../schemas/common.js';
import { createdKeySchema, keySchema, type CreatedKey, type KeyView } from '../schemas/keys.js';
import { LinksService } from './links.service.js';

@Controller('v1/cab-links')
export class LinksController {
  constructor(private readonly links: LinksService) {}

  @Post()
  @Route({
    summary: "Make the key for one truck's page, which is at /cab/#KEY",
    role: 'planner',
    creates: true,
    status: 201,
    response: createdKeySchema,
  })
  create(@NewId() id: string, @Body({ schema: newLinkSchema }) body: NewLink): Promise<CreatedKey> {
    return this.links.create(id, body);
  }

  @Get()
  @Route({ summary: 'List cab links', role: 'planner', response: pageSchema(keySchema) })
  list(@Query({ schema: linkQuerySchema }) query: LinkQuery): Promise<Page<KeyView>> {
    return this.links.list(query);
  }

  @Get(':id')
  @Route({ summary: 'Read a cab link', role: 'planner', response: keySchema })
  get(@Id() id: string): Promise<KeyView> {
    return this.links.get(id);
  }

  @Delete(':id')
  @Route({ summary: 'Revoke a cab link', role: 'planner' })
  revoke(@Id() id: string): Promise<void> {
    return this.links.revoke(id);
  }
}
