import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { Id, NewId } from '../http/api-request.js';
import { Route } from '../http/route.js';
import { pageQuerySchema, pageSchema, type Page, type PageQuery } from '../schemas/common.js';
import {
  extensionListItemSchema,
  extensionSchema,
  newExtensionSchema,
  type ExtensionListItem,
  type ExtensionView,
  type NewExtension,
} from '../schemas/extensions.js';
import { ExtensionsService } from './extensions.service.js';

@Controller('v1/extensions')
export class ExtensionsController {
  constructor(private readonly extensions: ExtensionsService) {}

  @Post()
  @Route({
    summary: 'Solve an Eulerian extension instance',
    role: 'planner',
    creates: true,
    status: 202,
    response: extensionSchema,
  })
  create(
    @NewId() id: string,
    @Body({ schema: newExtensionSchema }) body: NewExtension,
  ): Promise<ExtensionView> {
    return this.extensions.create(id, body);
  }

  @Get()
  @Route({
    summary: 'List extensions',
    role: 'planner',
    response: pageSchema(extensionListItemSchema),
  })
  list(@Query({ schema: pageQuerySchema }) query: PageQuery): Promise<Page<ExtensionListItem>> {
    return this.extensions.list(query);
  }

  @Get(':id')
  @Route({
    summary: 'Read an extension and its result',
    role: 'planner',
    response: extensionSchema,
  })
  get(@Id() id: string): Promise<ExtensionView> {
    return this.extensions.get(id);
  }

  @Delete(':id')
  @Route({ summary: 'Delete an extension, stopping it if it runs', role: 'planner' })
  delete(@Id() id: string): Promise<void> {
    return this.extensions.delete(id);
  }
}
