import type { Label } from '../../../proto/label-set.js';
import type { ErrorSpec, Lsp, Message, Path, Resv } from '../../../proto/messages.js';
import type { NodeIndex } from '../../../topologies/network.js';
import type { LocalNode } from '../local-node.js';
import type { IngressListener, Protocol, ProtocolContext } from '../scheme.js';
import type { Psb } from '../state-blocks.js';
import { receivePathErr, refuse } from './path-err.js';
import { receivePathTear, sendPathTear } from './path-tear.js';
import { receiveResvErr } from './resv-err.js';
import { receiveResvTear, sendResvTear } from './resv-tear.js';

/** RSVP-TE's errors and teardowns, for schemes that differ in Path and Resv. */
export abstract class RsvpBase implements Protocol, ProtocolContext {
  readonly node: LocalNode;
  readonly ingress: IngressListener;

  constructor(context: ProtocolContext) {
    this.node = context.node;
    this.ingress = context.ingress;
  }

  abstract setUp(lsp: Lsp, formerLabel: Label): void;

  protected abstract receivePath(path: Path, from: NodeIndex): void;

  protected abstract receiveResv(resv: Resv, from: NodeIndex, ageMs: number): void;

  /** A message that is not RSVP-TE's. */
  protected receiveOther?(message: Message): void;

  receive(message: Message, from: NodeIndex, ageMs: number): void {
    switch (message.type) {
      case 'Path':
        this.receivePath(message, from);
        break;
      case 'Resv':
        this.receiveResv(message, from, ageMs);
        break;
      case 'PathTear':
        receivePathTear(this, message);
        break;
      case 'PathErr':
        receivePathErr(this, message);
        break;
      case 'ResvErr':
        receiveResvErr(this, message);
        break;
      case 'ResvTear':
        receiveResvTear(this, message);
        break;
      default:
        this.receiveOther?.(message);
    }
  }

  tearDownstream(psb: Psb): void {
    sendPathTear(this, psb);
  }

  tearUpstream(psb: Psb): void {
    sendResvTear(this, psb);
  }

  refuse(psb: Psb, error: ErrorSpec): void {
    refuse(this, psb, error);
  }
}
