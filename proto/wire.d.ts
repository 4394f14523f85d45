/** The part that we use of wire.js, which `npm run generate` writes from the .proto files. */
import type { WireType } from './envelope.js';

export declare const lambdabed: {
  readonly v1: { readonly Frame: WireType; readonly Orders: WireType; readonly Notices: WireType };
};
