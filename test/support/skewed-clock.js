/** Preloaded into a process, this sets its monotonic clock seconds ahead, as on another machine. */
const read = process.hrtime.bigint;
process.hrtime.bigint = () => read() + BigInt(process.env.SKEW_MS) * 1_000_000n;
