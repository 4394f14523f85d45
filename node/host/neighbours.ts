import type { IncomingMessage } from 'node:http';
import type { Logger } from 'pino';
import type { WebSocket } from 'ws';
import type { Connect } from '../../proto/commands.js';
import type { Frame } from '../../proto/messages.js';
import type { Activity } from '../../proto/reports.js';
import { decodeFrame, encodeFrame } from '../../proto/signalling-codec.js';
import type { NodeIndex } from '../../topologies/network.js';
import { dial, onFrame } from './sockets.js';

interface Channel {
  readonly socket: WebSocket;
  sent: number;
  received: number;
}

export interface NeighbourEvents {
  frame(from: NodeIndex, frame: Frame): void;
  /** A connection opened or closed. */
  changed(peer: NodeIndex, open: boolean): void;
}

/** A node's control channels: one WebSocket straight to each neighbour. */
export class Neighbours {
  private readonly channels = new Map<NodeIndex, Channel>();
  private readonly dialled = new Map<NodeIndex, { readonly url: string; hangUp(): void }>();

  constructor(
    private readonly key: string,
    private readonly log: Logger,
    private readonly events: NeighbourEvents,
  ) {}

  connected(neighbour: NodeIndex): boolean {
    return this.channels.has(neighbour);
  }

  connect(self: NodeIndex, { neighbour, url }: Connect): void {
    const before = this.dialled.get(neighbour);
    if (before?.url === url) return;
    before?.hangUp();
    const hangUp = dial(
      `${url}/${self}`,
      this.key,
      (socket) => this.attach(neighbour, socket),
      (error) => this.log.debug({ neighbour, url, cause: error.message }, 'cannot reach neighbour'),
    );
    this.dialled.set(neighbour, { url, hangUp });
  }

  hangUp(): void {
    for (const { hangUp } of this.dialled.values()) hangUp();
  }

  /** The caller names itself in the path. */
  accept(socket: WebSocket, request: IncomingMessage): void {
    const caller = /^\/(\d{1,9})$/.exec(request.url ?? '');
    if (caller === null) socket.terminate();
    else this.attach(Number(caller[1]), socket);
  }

  /** Returns the frame's size. With no connection the frame is lost, as it would be on a real channel. */
  send(to: NodeIndex, frame: Frame): number {
    const bytes = encodeFrame(frame);
    const channel = this.channels.get(to);
    if (channel !== undefined) {
      channel.socket.send(bytes);
      channel.sent++;
    }
    return bytes.length;
  }

  counts(): Activity['links'] {
    return [...this.channels].map(([neighbour, { sent, received }]) => ({ neighbour, sent, received }));
  }

  private attach(neighbour: NodeIndex, socket: WebSocket): void {
    const channel: Channel = { socket, sent: 0, received: 0 };
    this.channels.get(neighbour)?.socket.terminate();
    this.channels.set(neighbour, channel);
    onFrame(
      socket,
      (bytes) => {
        this.events.frame(neighbour, decodeFrame(bytes));
        channel.received++;
      },
      (error) => this.log.warn({ neighbour }, error.message),
    );
    socket.on('close', () => {
      if (this.channels.get(neighbour) !== channel) return;
      this.channels.delete(neighbour);
      this.events.changed(neighbour, false);
    });
    this.events.changed(neighbour, true);
  }
}
