import { once } from 'node:events';
import { IncomingMessage, createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { Refusal } from '../refusal';
import { describeError, errorCode } from '../system-error';
import { isLoopback } from './access';

/** Longer than clients keep an idle connection, so that none is closed just as it is reused. */
const KEEP_ALIVE_MS = 65_000;

/**
 * Node hands every request with an Upgrade header to socket.io, which drops those that are not its own. Java's client
 * and `curl --http2` offer HTTP/2 that way on ordinary requests, so only a WebSocket counts as an upgrade here.
 */
class Request extends IncomingMessage {
  declare private offersUpgrade: boolean | null;

  get upgrade(): boolean {
    return Boolean(this.offersUpgrade) && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(offered: boolean | null) {
    this.offersUpgrade = offered;
  }
}

/** A bound port. It is taken first, so that a busy one changes nothing; requests wait until `answerWith`. */
export class Port {
  private readonly early: Parameters<RequestListener>[] = [];
  private listener: RequestListener = (...request) => this.early.push(request);
  readonly server: Server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: 3_600_000, IncomingMessage: Request },
    (...request) => this.listener(...request),
  );

  static async bind(host: string, number: number): Promise<Port> {
    // Node would take an empty host to mean every address.
    if (host.trim() === '') throw new Refusal('bad-request', '--host needs a name or an address.');
    const port = new Port();
    try {
      await once(port.server.listen(number, host.replace(/^\[(.*)\]$/, '$1')), 'listening');
    } catch (error) {
      const code = errorCode(error);
      const cause = code === 'EAI_AGAIN' ? 'no such host' : describeError(error);
      const flag = code === 'EADDRINUSE' || code === 'EACCES' ? '--port' : '--host';
      throw new Refusal('conflict', `Cannot listen on ${host}:${number}: ${cause}. Choose another with ${flag}.`);
    }
    return port;
  }

  get number(): number {
    return this.address.port;
  }

  get loopback(): boolean {
    return isLoopback(this.address.address);
  }

  /** Where a browser finds the server: one URL, or one for each network when it listens on all. */
  get urls(): string[] {
    const { address, port } = this.address;
    const networks = (): string[] =>
      Object.values(networkInterfaces())
        .flatMap((list) => list ?? [])
        .filter(({ family, internal }) => family === 'IPv4' && !internal)
        .map((network) => network.address);
    const hosts = address === '0.0.0.0' || address === '::' ? ['127.0.0.1', ...networks()] : [address];
    return hosts.map((host) => `http://${host.includes(':') ? `[${host}]` : host}:${port}`);
  }

  answerWith(listener: RequestListener): void {
    this.listener = listener;
    // Emitted again, so that socket.io, which has attached by now, sees those that are its own.
    for (const request of this.early.splice(0)) this.server.emit('request', ...request);
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private get address(): AddressInfo {
    return this.server.address() as AddressInfo;
  }
}
