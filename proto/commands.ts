/** What a controller tells and asks a node: `Order` in control.proto. */
import type { LinkChange } from './messages.js';
import type { PCycle } from './pce-messages.js';

export type SchemeOptions = Readonly<Record<string, number | string | boolean>>;

export interface SchemeChoice {
  readonly name: string;
  readonly options: SchemeOptions;
}

/** How every node of a lab behaves. */
export interface Settings {
  readonly scheme: SchemeChoice;
  /** For restoring lightpaths after a cut, if that is another. */
  readonly restorationScheme?: SchemeChoice;
  readonly routing: {
    readonly metric: 'hops' | 'km';
    readonly ties: 'random' | 'fixed';
    readonly paths: number;
    readonly retries: number;
    readonly by: 'source' | 'pce';
  };
  /** If the lab has a PCE: the one-way delay to it, and how long a source waits for its answer. */
  readonly pce?: { readonly delayMs: number; readonly timeoutMs: number };
  readonly timers: { readonly setupTimeoutMs: number };
  readonly seed: number;
  readonly replication: number;
}

/** As much of a network as a node needs. */
export interface NetworkFacts {
  readonly name: string;
  readonly nodes: readonly { readonly id: string }[];
  readonly links: readonly {
    readonly a: number;
    readonly b: number;
    readonly km: number;
    readonly delayMs: number;
    readonly channels: number;
    readonly fibres: number;
    readonly spareFibres?: number;
    readonly oneWay: boolean;
  }[];
  readonly switchMs: number;
  readonly processingMs: number;
  readonly routes: readonly (readonly number[])[];
}

/** Starts the node afresh, with empty databases. */
export interface Configure {
  readonly type: 'Configure';
  readonly node: number;
  readonly network: NetworkFacts;
  readonly settings: Settings;
  readonly dilation: number;
  /** The reading of the machine's monotonic clock at which modelled time is zero. */
  readonly epochMs: number;
  /** Names this configuration in the node's `Status`. */
  readonly generation: number;
  /** The links that are cut from the start. */
  readonly changes: readonly LinkChange[];
}

/** Tells a node where a neighbour listens. */
export interface Connect {
  readonly type: 'Connect';
  readonly neighbour: number;
  readonly url: string;
}

export interface Request {
  readonly type: 'Request';
  readonly lightpath: number;
  readonly atMs: number;
  readonly source: number;
  readonly destination: number;
  /** Counted from the end of setup. Infinity: until released. */
  readonly holdingMs: number;
  /** In [0, 1): picks among equally short routes. It comes with the request so that no scheme can shift it. */
  readonly tie: number;
  /** Empty: the source picks. */
  readonly route: readonly number[];
  readonly bidirectional: boolean;
}

/** Sent to either end of a lightpath. */
export interface Release {
  readonly type: 'Release';
  readonly lightpath: number;
}

/** Ends a range of lightpaths at their source, whether they are up, in setup or yet to arrive. */
export interface Clear {
  readonly type: 'Clear';
  readonly firstLightpath: number;
  readonly lastLightpath: number;
}

/** While held, a source puts off the end of holding times, so that signalling can fall quiet. */
export interface Hold {
  readonly type: 'Hold';
  readonly held: boolean;
}

/** Zeroes the meter. It then counts what a range of lightpaths causes, and link use from `fromMs` on. */
export interface Measure {
  readonly type: 'Measure';
  readonly fromMs: number;
  readonly firstLightpath: number;
  readonly lastLightpath: number;
}

/** Stands for what the optics tell both ends of a link: the light has gone, or is back. */
export interface SetLink {
  readonly type: 'SetLink';
  readonly change: LinkChange;
}

/** Gives the PCE the p-cycles to hand out. */
export interface SetCycles {
  readonly type: 'SetCycles';
  readonly cycles: readonly PCycle[];
}

/** What a core obeys. */
export type Command = Request | Release | Clear | Hold | Measure | SetLink | SetCycles;

/** What the node core answers; `Answers` in reports.ts has the answer to each. */
export type Question =
  | { readonly type: 'GetHoldings' }
  | { readonly type: 'GetDatabases' }
  | { readonly type: 'GetReading' }
  | { readonly type: 'GetTrace'; readonly lightpath: number };

/** Asked of the process host. */
export interface GetActivity {
  readonly type: 'GetActivity';
}

export type Order = Configure | Connect | GetActivity | Command | Question;
