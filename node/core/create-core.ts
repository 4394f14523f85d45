import type { Core, CoreParts } from './core.js';
import { NodeCore } from './node-core.js';
import { PceCore } from './pce/pce-core.js';
import { pceOf } from './peers.js';

export function createCore(parts: CoreParts): Core {
  return parts.index === pceOf(parts.network) ? new PceCore(parts) : new NodeCore(parts);
}
