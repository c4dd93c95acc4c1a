import { Body, Controller, Delete, Get, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { readOptionsSchema, type ReadOptions } from '../../streets/import-options.js';
import { Id, NewId, Uploaded, type StoredFile } from '../http/api-request.js';
import { GEOJSON, Route } from '../http/route.js';
import { uploadFormSchema, type UploadForm } from '../http/upload-form.js';
import { pageQuerySchema, pageSchema, type Page, type PageQuery } from '../schemas/common.js';
import { layerSchema, type LayerView } from '../schemas/layers.js';
import { Downloads } from '../threads/downloads.js';
import { LayersService } from './layers.service.js';

@Controller('v1/layers')
export class LayersController {
  constructor(
    private readonly layers: LayersService,
    private readonly downloads: Downloads,
  ) {}

  @Post()
  @Route({
    summary: 'Upload zones, lines or an id list, for rules to name',
    role: 'planner',
    upload: true,
    creates: true,
    status: 201,
    response: layerSchema,
  })
  create(
    @NewId() id: string,
    @Uploaded() file: StoredFile,
    @Body({ schema: uploadFormSchema(readOptionsSchema) }) form: UploadForm<ReadOptions>,
  ): Promise<LayerView> {
    return this.layers.create(id, file, form);
  }

  @Get()
  @Route({ summary: 'List layers', role: 'planner', response: pageSchema(layerSchema) })
  list(@Query({ schema: pageQuerySchema }) query: PageQuery): Promise<Page<LayerView>> {
    return this.layers.list(query);
  }

  @Get(':id')
  @Route({ summary: 'Read a layer', role: 'planner', response: layerSchema })
  get(@Id() id: string): Promise<LayerView> {
    return this.layers.get(id);
  }

  @Get(':id/features')
  @Route({ summary: "Download a layer's features", role: 'planner', response: GEOJSON })
  async download(@Id() id: string, @Res() response: Response): Promise<void> {
    await this.downloads.send(response, await this.layers.download(id));
  }

  @Delete(':id')
  @Route({ summary: 'Delete a layer that nothing uses', role: 'planner' })
  delete(@Id() id: string): Promise<void> {
    return this.layers.delete(id);
  }
}
