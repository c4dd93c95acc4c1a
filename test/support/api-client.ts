import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageFile } from '../../src/common/package-file.js';
import { until } from './until.js';

export const SAMPLE_TOWN = fileURLToPath(packageFile('examples/sample-town.geojson'));

type HeaderMap = Record<string, string>;

/** A path, or a file made up in the test. */
export type UploadFile = string | { name: string; content: string | Uint8Array | object };

export function uploadForm(file: UploadFile, fields: Record<string, string | object> = {}) {
  const { name, content } =
    typeof file === 'string' ? { name: basename(file), content: readFileSync(file) } : file;
  const asText = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));
  const form = new FormData();
  form.set(
    'file',
    new Blob([ArrayBuffer.isView(content) ? (content as any) : asText(content)]),
    name,
  );
  for (const [field, value] of Object.entries(fields)) form.set(field, asText(value));
  return form;
}

export class ApiClient {
  constructor(
    readonly url: string,
    readonly key?: string,
  ) {}

  as(key?: string) {
    return new ApiClient(this.url, key);
  }

  /** Gives any answer. `body` is parsed if it is JSON. */
  async send(method: string, path: string, body?: unknown, headers: HeaderMap = {}) {
    const isRaw = body === undefined || typeof body === 'string' || body instanceof FormData;
    const response = await fetch(this.url + path, {
      method,
      headers: { ...(this.key && { authorization: `Bearer ${this.key}` }), ...headers },
      body: isRaw ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json') && text !== '';
    const { status } = response;
    return { status, headers: response.headers, body: (isJson ? JSON.parse(text) : text) as any };
  }

  /** Gives the body of a successful answer, and throws on any other. */
  async call(method: string, path: string, body?: unknown, headers?: HeaderMap) {
    const answer = await this.send(method, path, body, headers);
    if (answer.status < 300) return answer.body;
    throw new Error(`${method} ${path}: ${answer.status} ${JSON.stringify(answer.body)}`);
  }

  get(path: string) {
    return this.call('GET', path);
  }

  post(path: string, body?: unknown, headers?: HeaderMap) {
    return this.call('POST', path, body, headers);
  }

  /** Waits until the resource has stopped importing, waiting or running. */
  settled(path: string) {
    return until(`${path} to settle`, async () => {
      const resource = await this.get(path);
      return !['importing', 'queued', 'running'].includes(resource.status) && resource;
    });
  }

  async importNetwork(file: UploadFile = SAMPLE_TOWN, fields = {}) {
    const { id } = await this.post('/v1/networks', uploadForm(file, fields));
    return succeeded(await this.settled(`/v1/networks/${id}`));
  }

  async runJob(request: object) {
    const { id } = await this.post('/v1/jobs', { timeLimitS: 1, ...request });
    return succeeded(await this.settled(`/v1/jobs/${id}`));
  }
}

function succeeded(resource: any) {
  if (['ready', 'succeeded'].includes(resource.status)) return resource;
  throw new Error(`It is ${resource.status}: ${JSON.stringify(resource.error)}`);
}
