import { schemeNamed } from '../../node/schemes/registry.js';
import type { SchemeChoice } from '../../proto/commands.js';
import { joinPlace } from '../../topologies/input/document.js';
import { InputError } from '../../topologies/input/input-error.js';
import type { Network } from '../../topologies/network.js';
import type { Needs } from '../traffic/traffic.js';

/** Refuses a scheme that cannot serve these requests on this network. */
export function requireSupport(choice: SchemeChoice, network: Network, needs: Needs, place: string): void {
  const scheme = schemeNamed(choice.name);
  const refuse = (cause: string): never => {
    throw new InputError('unsupported', joinPlace(place, `${scheme.name} ${cause}`));
  };
  const objection = scheme.objection?.(network, choice.options);
  if (objection !== undefined) refuse(`cannot run on ${network.name}: ${objection}`);
  if (!needs.bidirectional) return;
  if (network.links.some(({ oneWay }) => oneWay) && !scheme.features.includes('one-way-rings')) {
    refuse(
      `cannot bring a bidirectional lightpath back over the one-way links of ${network.name}. Take srp-local or srp-global.`,
    );
  }
  if (!scheme.features.includes('bidirectional'))
    refuse('sets up one direction at a time, so it takes no bidirectional requests.');
}
