import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** Stands between the product and a test's own server, and can make that seem to be down. */
export class TcpRelay {
  private readonly sockets = new Set<Socket>();
  private port = 0;

  private readonly server = createServer((client) => {
    const upstream = connect(Number(this.target.port) || this.defaultPort, this.target.hostname);
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      this.sockets.add(from);
      from.setNoDelay().pipe(to);
      from.on('error', () => to.destroy()).on('close', () => this.sockets.delete(from));
    }
  });

  private target: URL;

  constructor(
    targetUrl: string,
    private readonly defaultPort: number,
  ) {
    this.target = new URL(targetUrl);
  }

  get url() {
    return Object.assign(new URL(this.target), { host: `127.0.0.1:${this.port}` }).href;
  }

  async up() {
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.server.address() as AddressInfo).port;
  }

  /** As when a name gets another address: only new connections go there. */
  redirect(targetUrl: string) {
    this.target = new URL(targetUrl);
  }

  down() {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }
}
