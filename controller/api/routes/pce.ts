import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { pceOf } from '../../../node/core/peers.js';
import { CycleViewSchema, describeCycles } from '../../planning/cycle-view.js';
import type { Testbed } from '../../testbed/testbed.js';
import { TestbedError } from '../../testbed/testbed-error.js';
import { LAB_UNUSABLE, problemResponses } from '../problem.js';
import { ProcessStatusSchema } from './nodes.js';

const READ = {
  operationId: 'getPce',
  tags: ['nodes'],
  summary: 'The path computation element, with what the nodes have reported to it',
  response: {
    200: Type.Object(
      {
        ...ProcessStatusSchema.properties,
        databases: Type.Optional(Type.Object({}, { additionalProperties: true })),
      },
      { description: 'While it is down, it has no databases.' },
    ),
    ...problemResponses('not-found'),
  },
};

const CYCLES = {
  operationId: 'getPCycles',
  tags: ['lab'],
  summary: 'The planned p-cycles, and the share of working fibres that they protect',
  response: { 200: CycleViewSchema, ...problemResponses('not-found', ...LAB_UNUSABLE) },
};

export function pceRoutes(app: FastifyInstance, { lab, supervisor }: Testbed): void {
  app.get('/v1/pce', { schema: READ }, async () => {
    const status = lab.pce();
    if (status === undefined)
      throw new TestbedError(
        'not-found',
        'This lab has no PCE. It has one under routing.by: pce, and under pcas.',
      );
    if (status.status !== 'up') return status;
    return { ...status, databases: (await lab.ask(pceOf(lab.network), { type: 'GetDatabases' })).tables };
  });

  app.get('/v1/pcycles', { schema: CYCLES }, async () => {
    if (lab.cyclePlan !== undefined) return describeCycles(lab.network, lab.cyclePlan);
    supervisor.requireReady();
    throw new TestbedError('not-found', `${lab.settings.scheme.name} has no p-cycles. Take the scheme pcas.`);
  });
}
