import { RsvpProtocol } from '../core/rsvp/rsvp-protocol.js';
import type { Scheme } from '../core/scheme.js';
import { FITS } from './fits.js';

export const BASE_SCHEMES: readonly Scheme[] = FITS.map((fit) => ({
  name: `rsvp-${fit.code}`,
  summary: `Plain RSVP-TE; the destination picks by ${fit.name}`,
  credit: 'RFC 3473',
  options: {},
  counters: [],
  create: (context) =>
    new RsvpProtocol(context, { choose: (psb) => fit.pick(psb.labelSet, context.node.random) }),
}));
