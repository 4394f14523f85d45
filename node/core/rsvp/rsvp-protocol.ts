import type { Label } from '../../../proto/label-set.js';
import type { ErrorSpec, Lsp, Message } from '../../../proto/messages.js';
import type { NodeIndex } from '../../../topologies/network.js';
import type { LocalNode } from '../local-node.js';
import type { IngressListener, Protocol, ProtocolContext } from '../scheme.js';
import type { Psb } from '../state-blocks.js';
import type { LabelPolicy, Rsvp } from './label-policy.js';
import { receivePath, startPath } from './path.js';
import { receivePathErr, refuse } from './path-err.js';
import { receivePathTear, sendPathTear } from './path-tear.js';
import { receiveResv } from './resv.js';
import { receiveResvErr } from './resv-err.js';
import { receiveResvTear, sendResvTear } from './resv-tear.js';

/** GMPLS RSVP-TE without wavelength conversion: Path gathers the free labels, and Resv takes one on the way back. */
export class RsvpProtocol implements Protocol, Rsvp {
  readonly node: LocalNode;
  readonly ingress: IngressListener;

  constructor(
    context: ProtocolContext,
    readonly policy: LabelPolicy,
  ) {
    this.node = context.node;
    this.ingress = context.ingress;
  }

  setUp(lsp: Lsp, formerLabel: Label): void {
    startPath(this, lsp, formerLabel);
  }

  receive(message: Message, from: NodeIndex, ageMs: number): void {
    switch (message.type) {
      case 'Path':
        receivePath(this, message);
        break;
      case 'Resv':
        receiveResv(this, message, from, ageMs);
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
        this.policy.receive?.(message);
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
