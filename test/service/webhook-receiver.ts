import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export class WebhookReceiver {
  readonly received: { path: string; headers: IncomingHttpHeaders; body: string }[] = [];
  /** What it answers next, before going back to 200. A redirect leads to its own /elsewhere. */
  readonly statuses: number[] = [];

  private readonly server = createServer(async (request, response) => {
    this.received.push({ path: request.url!, headers: request.headers, body: await text(request) });
    response.writeHead(this.statuses.shift() ?? 200, { location: '/elsewhere' }).end();
  }).unref();

  static async start() {
    const receiver = new WebhookReceiver();
    await once(receiver.server.listen(0, '127.0.0.1'), 'listening');
    return receiver;
  }

  get port() {
    return (this.server.address() as AddressInfo).port;
  }

  get host() {
    return `127.0.0.1:${this.port}`;
  }

  close() {
    this.server.close().closeAllConnections();
  }
}
