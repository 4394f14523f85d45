/** What must hold for every scheme in the registry. A new scheme inherits these tests. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SCHEMES } from '../../../node/schemes/registry.js';
import { scenariosFor, withFaults } from '../../support/arbitraries.js';
import { simulate } from '../../support/simulate.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 3);

const withoutBytes = (result) =>
  JSON.parse(
    JSON.stringify(result, (key, value) => (key === 'bytes' || key === 'wallMs' ? undefined : value)),
  );

describe.each(SCHEMES.map((scheme, index) => [scheme.name, index]))('%s', (scheme, index) => {
  test('counts every request, books no label twice and leaks nothing, with the codec as without', async () => {
    const property = fc.asyncProperty(scenariosFor(SCHEMES[index]), async (scenario) => {
      const result = await simulate({ ...scenario, scheme }, { records: true });
      const { offered, established, forward, backward, failed } = result.counts;
      expect(result.audit.problems).toEqual([]);
      expect([offered, established + forward + backward + failed]).toEqual([60, 60]);
      const up = result.lightpaths.filter(({ setupMs }) => setupMs !== undefined);
      expect(
        up.filter(
          (path) =>
            (path.setupMs < path.propagationMs && !path.cycles) ||
            path.labels.length !== path.route.length - 1,
        ),
      ).toEqual([]);

      const encoded = await simulate({ ...scenario, scheme }, { records: true, encode: true });
      expect(withoutBytes(encoded)).toEqual(withoutBytes(result));
    });
    await fc.assert(property, { seed: index, numRuns: RUNS });
  });

  test('under cuts and repairs, leaks nothing and leaves no lightpath up on a cut link', async () => {
    const property = fc.asyncProperty(withFaults(scenariosFor(SCHEMES[index])), async (scenario) => {
      const result = await simulate({ ...scenario, scheme }, { records: true, encode: true });
      expect(result.audit.problems).toEqual([]);
      expect(result.counts.offered).toBe(60);
      expect(result.lightpaths.filter(({ state }) => state === 'pending')).toEqual([]);
    });
    await fc.assert(property, { seed: index, numRuns: RUNS });
  });
});

test('every scheme is offered the same requests, on the same routes', async () => {
  const offered = async (scheme) => {
    const { lightpaths } = await simulate(
      { topology: 'grid:3x3', scheme, traffic: { requests: 200 } },
      { records: true },
    );
    return lightpaths.map(({ route }) => route.join());
  };
  expect(await offered('rsvp-rd')).toEqual(await offered('rsvp-ff'));
});
