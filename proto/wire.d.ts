/** The part that we use of wire.js, which `npm run generate` writes from the .proto files. */
import type { WireType } from './envelope.js';

export declare const lambdabed: {
  readonly v1: Readonly<Record<string, WireType>> & { readonly Orders: WireType; readonly Notices: WireType };
};
