import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import { type FastifyInstance, fastify } from 'fastify';
import { MANIFEST } from '../package.js';
import type { Testbed } from '../testbed/testbed.js';
import { problem, problemFrom, sendProblem } from './problem.js';
import { checkInput, MOST_BODY_BYTES } from './request-input.js';
import { auditRoutes } from './routes/audit.js';
import { faultRoutes } from './routes/faults.js';
import { healthRoutes } from './routes/health.js';
import { lightpathRoutes } from './routes/lightpaths.js';
import { nodeRoutes } from './routes/nodes.js';
import { pceRoutes } from './routes/pce.js';
import { runRoutes } from './routes/runs.js';
import { scenarioRoutes } from './routes/scenario.js';
import { schemeRoutes } from './routes/scheme.js';
import { topologyRoutes } from './routes/topology.js';
import { traceRoutes } from './routes/trace.js';

const RESOURCES: readonly ((app: FastifyInstance, testbed: Testbed) => void)[] = [
  healthRoutes,
  topologyRoutes,
  scenarioRoutes,
  schemeRoutes,
  nodeRoutes,
  pceRoutes,
  lightpathRoutes,
  traceRoutes,
  runRoutes,
  faultRoutes,
  auditRoutes,
];

/** The HTTP API over a testbed, not yet listening. */
export async function createServer(testbed: Testbed): Promise<FastifyInstance> {
  const app = fastify({
    logger: { level: 'error', stream: process.stderr },
    bodyLimit: MOST_BODY_BYTES,
    forceCloseConnections: true,
    frameworkErrors: (error, _, reply) => sendProblem(reply, problemFrom(error)),
  });
  checkInput(app);
  // Response schemas only describe. Fastify's serialiser would silently drop or coerce what they miss.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  answerErrors(app);
  await describeApi(app);
  for (const addRoutes of RESOURCES) addRoutes(app, testbed);
  return app;
}

function answerErrors(app: FastifyInstance): void {
  app.setErrorHandler((error, request, reply) => {
    const details = problemFrom(error);
    if (details.code === 'internal-error') request.log.error(error);
    return sendProblem(reply, details);
  });
  app.setNotFoundHandler(({ method, url }, reply) =>
    sendProblem(reply, problem('not-found', `There is no route ${method} ${url}. /docs lists them.`)),
  );
}

async function describeApi(app: FastifyInstance): Promise<void> {
  const { version, description } = MANIFEST;
  await app.register(swagger, {
    openapi: { openapi: '3.1.0', info: { title: 'Lambdabed', version, description } },
  });
  await app.register(swaggerUi, { routePrefix: '/docs', theme: { title: 'Lambdabed API' } });
  app.get('/openapi.json', { schema: { hide: true } }, async () => app.swagger());
  app.get('/', { schema: { hide: true } }, (_, reply) => reply.redirect('/docs'));
}
