import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { correctionSchema, type Correction } from '../../corrections/correction-schema.js';
import { Id, NewId } from '../http/api-request.js';
import { Route } from '../http/route.js';
import {
  idSchema,
  pageQuerySchema,
  pageSchema,
  type Page,
  type PageQuery,
} from '../schemas/common.js';
import { networkCorrectionSchema, type CorrectionView } from '../schemas/corrections.js';
import { CorrectionsService } from './corrections.service.js';

const CorrectionId = (): ParameterDecorator => Param('correctionId', { schema: idSchema });

@Controller('v1/networks/:id/corrections')
export class CorrectionsController {
  constructor(private readonly corrections: CorrectionsService) {}

  @Post()
  @Route({
    summary: 'Correct the network, as a new version',
    role: 'planner',
    creates: true,
    status: 202,
    response: networkCorrectionSchema,
  })
  add(
    @Id() networkId: string,
    @NewId() id: string,
    @Body({ schema: correctionSchema }) body: Correction,
  ): Promise<CorrectionView> {
    return this.corrections.add(networkId, id, body);
  }

  @Get()
  @Route({
    summary: 'List corrections, in the order of applying',
    role: 'planner',
    response: pageSchema(networkCorrectionSchema),
  })
  list(
    @Id() networkId: string,
    @Query({ schema: pageQuerySchema }) query: PageQuery,
  ): Promise<Page<CorrectionView>> {
    return this.corrections.list(networkId, query);
  }

  @Get(':correctionId')
  @Route({ summary: 'Read a correction', role: 'planner', response: networkCorrectionSchema })
  get(@Id() networkId: string, @CorrectionId() id: string): Promise<CorrectionView> {
    return this.corrections.get(networkId, id);
  }

  @Delete(':correctionId')
  @Route({ summary: 'Undo a correction, as a new version', role: 'planner' })
  undo(@Id() networkId: string, @CorrectionId() id: string): Promise<void> {
    return this.corrections.undo(networkId, id);
  }
}
