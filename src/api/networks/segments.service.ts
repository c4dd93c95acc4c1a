import { Injectable } from '@nestjs/common';
import type { Segment } from '../../streets/network.js';
import { notFound } from '../problem.js';
import type { SegmentsQuery, VersionQuery } from '../schemas/networks.js';
import type { Download } from '../threads/downloads.js';
import { RequestThreads } from '../threads/request-threads.js';
import { NetworksService } from './networks.service.js';

/** What an import made of the file. */
@Injectable()
export class SegmentsService {
  constructor(
    private readonly networks: NetworksService,
    private readonly threads: RequestThreads,
  ) {}

  async download(networkId: string, { version, ...choice }: SegmentsQuery): Promise<Download> {
    const { snapshotId, networkName } = await this.networks.readyVersion(networkId, version);
    return {
      renderer: 'renderSegments',
      input: { snapshotId, title: `${networkName} segments`, ...choice },
    };
  }

  async downloadIssues(networkId: string, { version }: VersionQuery): Promise<Download> {
    const { issuesId, networkName } = await this.networks.readyVersion(networkId, version);
    return {
      renderer: 'renderFeatures',
      input: { featuresId: issuesId, title: `${networkName} issues` },
    };
  }

  async get(networkId: string, segmentId: number, { version }: VersionQuery): Promise<Segment> {
    const { snapshotId } = await this.networks.readyVersion(networkId, version);
    const segment = await this.threads.run('readSegment', { snapshotId, segmentId });
    if (!segment) throw notFound('segment', segmentId);
    return segment;
  }
}
