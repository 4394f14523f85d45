import type { SchemeOptions } from '../../proto/commands.js';
import type { LocalNode } from '../core/local-node.js';
import type { LabelPolicy } from '../core/rsvp/label-policy.js';
import { RsvpProtocol } from '../core/rsvp/rsvp-protocol.js';
import type { Scheme } from '../core/scheme.js';

export interface PolicyDefinition
  extends Pick<Scheme, 'name' | 'summary' | 'credit'>,
    Partial<Pick<Scheme, 'options' | 'counters' | 'features'>> {
  /** Makes one node's instance. */
  policy(node: LocalNode, options: SchemeOptions): LabelPolicy;
}

/** A scheme that is plain RSVP-TE but for the way in which labels are offered and picked. */
export function policyScheme({ policy, ...definition }: PolicyDefinition): Scheme {
  return {
    options: {},
    counters: [],
    twoWayCounters: ['typeI', 'typeII'],
    features: ['mixing', 'bidirectional', 'flexi-grid'],
    ...definition,
    create: (context, options) => new RsvpProtocol(context, policy(context.node, options)),
  };
}
