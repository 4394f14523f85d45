/** The result format, for OpenAPI. A test holds it to what experiments return. */
import { Type } from '@sinclair/typebox';
import { LightpathSchema } from '../experiment/lightpath-record.js';
import { FORMAT_VERSION } from '../experiment/result.js';
import { ScenarioSchema } from '../scenario/schema.js';

const count = Type.Integer({ minimum: 0 });
const amount = Type.Number();
const interval = Type.Object({ mean: amount, low: amount, high: amount }, { description: 'A 95% interval.' });
const durations = Type.Object({ mean: amount, p50: amount, p95: amount, p99: amount, max: amount });
const link = Type.Object({ from: Type.String(), to: Type.String(), collisions: count, utilisation: amount });
const messageCount = Type.Object({ count, bytes: Type.Optional(count) });

export const AuditSchema = Type.Object(
  {
    ok: Type.Boolean(),
    doubleBooked: count,
    leaked: count,
    missing: count,
    problems: Type.Array(Type.String()),
  },
  { description: "What a comparison of all nodes' databases found." },
);

export const ResultSchema = Type.Object({
  formatVersion: Type.Literal(FORMAT_VERSION),
  scenario: ScenarioSchema,
  counts: Type.Object({ offered: count, established: count, forward: count, backward: count, failed: count }),
  blocking: Type.Object({ total: interval, forward: interval, backward: interval }),
  setupMs: durations,
  propagationMs: durations,
  failures: Type.Object({}, { additionalProperties: count, description: 'Failed requests by reason.' }),
  contention: Type.Object({ collisions: count, collidedRequests: count, links: Type.Array(link) }),
  messages: Type.Object({}, { additionalProperties: messageCount, description: 'Hops travelled, by type.' }),
  counters: Type.Object({}, { additionalProperties: amount, description: "The scheme's own." }),
  fidelity: Type.Optional(
    Type.Object({
      dilation: amount,
      lateMs: Type.Object({ p50: amount, p99: amount }),
      overhead: amount,
      addedMs: amount,
      verdict: Type.Union([Type.Literal('faithful'), Type.Literal('distorted')]),
    }),
  ),
  audit: AuditSchema,
  warnings: Type.Array(Type.String()),
  wallMs: amount,
  lightpaths: Type.Optional(Type.Array(LightpathSchema)),
});
