import { Body, Controller, Delete, Get, Param, Patch, Post, Put, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import {
  correctedImportSchema,
  type CorrectedImportOptions,
} from '../../corrections/correction-schema.js';
import type { Segment } from '../../streets/network.js';
import { Id, NewId, Uploaded, type StoredFile } from '../http/api-request.js';
import { GEOJSON, Route } from '../http/route.js';
import { uploadFormSchema, type UploadForm } from '../http/upload-form.js';
import { pageQuerySchema, pageSchema, type Page, type PageQuery } from '../schemas/common.js';
import {
  networkSchema,
  networkVersionSchema,
  reimportSchema,
  renameNetworkSchema,
  revertSchema,
  segmentIdSchema,
  segmentSchema,
  segmentsQuerySchema,
  versionQuerySchema,
  type NetworkVersionView,
  type NetworkView,
  type Reimport,
  type RenameNetwork,
  type Revert,
  type SegmentsQuery,
  type VersionQuery,
} from '../schemas/networks.js';
import { Downloads } from '../threads/downloads.js';
import { NetworksService } from './networks.service.js';
import { SegmentsService } from './segments.service.js';

const formSchema = uploadFormSchema(correctedImportSchema);
const STARTS_IMPORT = { creates: true, status: 202, response: networkSchema };

@Controller('v1/networks')
export class NetworksController {
  constructor(
    private readonly networks: NetworksService,
    private readonly segments: SegmentsService,
    private readonly downloads: Downloads,
  ) {}

  @Post()
  @Route({ summary: 'Upload a street file', role: 'planner', upload: true, ...STARTS_IMPORT })
  create(
    @NewId() id: string,
    @Uploaded() file: StoredFile,
    @Body({ schema: formSchema }) form: UploadForm<CorrectedImportOptions>,
  ): Promise<NetworkView> {
    return this.networks.create(id, file, form);
  }

  @Get()
  @Route({ summary: 'List networks', role: 'planner', response: pageSchema(networkSchema) })
  list(@Query({ schema: pageQuerySchema }) query: PageQuery): Promise<Page<NetworkView>> {
    return this.networks.list(query);
  }

  @Get(':id')
  @Route({ summary: 'Read a network and its report', role: 'planner', response: networkSchema })
  get(@Id() id: string): Promise<NetworkView> {
    return this.networks.get(id);
  }

  @Patch(':id')
  @Route({ summary: 'Rename a network', role: 'planner', response: networkSchema })
  rename(
    @Id() id: string,
    @Body({ schema: renameNetworkSchema }) body: RenameNetwork,
  ): Promise<NetworkView> {
    return this.networks.rename(id, body.name);
  }

  @Delete(':id')
  @Route({ summary: 'Delete a network that has no required sets', role: 'planner' })
  delete(@Id() id: string): Promise<void> {
    return this.networks.delete(id);
  }

  @Put(':id/file')
  @Route({ summary: 'Upload a new version', role: 'planner', upload: true, ...STARTS_IMPORT })
  replaceFile(
    @Id() id: string,
    @NewId() versionId: string,
    @Uploaded() file: StoredFile,
    @Body({ schema: formSchema }) form: UploadForm<CorrectedImportOptions>,
  ): Promise<NetworkView> {
    return this.networks.replaceFile(id, versionId, file, form);
  }

  @Post(':id/reimport')
  @Route({
    summary: 'Import the last file again, as a new version',
    role: 'planner',
    ...STARTS_IMPORT,
  })
  reimport(
    @Id() id: string,
    @NewId() versionId: string,
    @Body({ schema: reimportSchema }) body: Reimport,
  ): Promise<NetworkView> {
    return this.networks.reimport(id, versionId, body);
  }

  @Post(':id/revert')
  @Route({
    summary: 'Go back to an earlier version, as a new version',
    role: 'planner',
    ...STARTS_IMPORT,
  })
  revert(
    @Id() id: string,
    @NewId() versionId: string,
    @Body({ schema: revertSchema }) body: Revert,
  ): Promise<NetworkView> {
    return this.networks.revert(id, versionId, body.version);
  }

  @Get(':id/versions')
  @Route({ summary: 'List versions', role: 'planner', response: pageSchema(networkVersionSchema) })
  listVersions(
    @Id() id: string,
    @Query({ schema: pageQuerySchema }) query: PageQuery,
  ): Promise<Page<NetworkVersionView>> {
    return this.networks.listVersions(id, query);
  }

  @Get(':id/segments')
  @Route({ summary: 'Download segments', role: 'planner', response: GEOJSON })
  async downloadSegments(
    @Id() id: string,
    @Query({ schema: segmentsQuerySchema }) query: SegmentsQuery,
    @Res() response: Response,
  ): Promise<void> {
    await this.downloads.send(response, await this.segments.download(id, query));
  }

  @Get(':id/segments/:segmentId')
  @Route({ summary: 'Read a segment', role: 'planner', response: segmentSchema })
  getSegment(
    @Id() id: string,
    @Param('segmentId', { schema: segmentIdSchema }) segmentId: number,
    @Query({ schema: versionQuerySchema }) query: VersionQuery,
  ): Promise<Segment> {
    return this.segments.get(id, segmentId, query);
  }

  @Get(':id/issues')
  @Route({ summary: 'Download repairs, islands and traps', role: 'planner', response: GEOJSON })
  async downloadIssues(
    @Id() id: string,
    @Query({ schema: versionQuerySchema }) query: VersionQuery,
    @Res() response: Response,
  ): Promise<void> {
    await this.downloads.send(response, await this.segments.downloadIssues(id, query));
  }
}
