import fc from 'fast-check';

/** Connected networks of 2 to 7 nodes: a random tree and some more links. Whole delays make events coincide. */
export const topologies = fc
  .record({
    parents: fc.array(fc.nat(), { minLength: 1, maxLength: 6 }),
    extra: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 8 }),
    delaysMs: fc.array(fc.constantFrom(0, 0.07, 1, 1, 2, 3.3, 8), { minLength: 1, maxLength: 6 }),
    channels: fc.constantFrom(1, 2, 3, 5, 34),
    fibres: fc.array(fc.constantFrom(1, 1, 2, 3), { minLength: 1, maxLength: 3 }),
  })
  .map(({ parents, extra, delaysMs, channels, fibres }) => {
    const size = parents.length + 1;
    const pairs = [
      ...parents.map((parent, index) => [parent % (index + 1), index + 1]),
      ...extra.map((pair) => pair.map((node) => node % size).sort()),
    ];
    return {
      channels,
      links: distinctLinks(pairs).map(([a, b], index) => ({
        a,
        b,
        delayMs: delaysMs[index % delaysMs.length],
        fibres: fibres[index % fibres.length],
      })),
    };
  });

/** One-way rings of 3 to 6 nodes, with up to three more nodes that hang on by two-way links. */
export const oneWayRings = fc
  .record({
    delaysMs: fc.array(fc.constantFrom(0, 0.2, 1, 1, 3), { minLength: 3, maxLength: 6 }),
    parents: fc.array(fc.nat(), { maxLength: 3 }),
    channels: fc.constantFrom(2, 3, 8),
    fibres: fc.constantFrom(1, 1, 2),
  })
  .map(({ delaysMs, parents, channels, fibres }) => {
    const size = delaysMs.length;
    const ring = delaysMs.map((delayMs, a) => ({ a, b: (a + 1) % size, delayMs, oneWay: true }));
    const spurs = parents.map((parent, index) => ({
      a: parent % (size + index),
      b: size + index,
      delayMs: 1,
    }));
    return { channels, fibres, links: [...ring, ...spurs] };
  });

/** Rings of 3 to 7 nodes with chords, and fibres enough to keep some spare. */
export const protectedMeshes = fc
  .record({
    delaysMs: fc.array(fc.constantFrom(0, 0.07, 1, 1, 2, 3.3), { minLength: 3, maxLength: 7 }),
    chords: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 6 }),
    channels: fc.constantFrom(1, 2, 5),
    spare: fc.constantFrom(1, 2, 3),
    working: fc.constantFrom(1, 1, 2),
  })
  .map(({ delaysMs, chords, channels, spare, working }) => {
    const size = delaysMs.length;
    const pairs = [...delaysMs.map((_, a) => [a, a + 1]), ...chords].map((pair) =>
      pair.map((node) => node % size).sort(),
    );
    return {
      channels,
      fibres: working + spare,
      links: distinctLinks(pairs).map(([a, b], index) => ({
        a,
        b,
        delayMs: delaysMs[index % size],
        spareFibres: spare,
      })),
    };
  });

function distinctLinks(pairs) {
  return [...new Map(pairs.filter(([a, b]) => a !== b).map((pair) => [String(pair), pair])).values()];
}

/** The kinds of network that a scheme takes. */
function networksFor({ objection, features, protection }) {
  if (protection) return protectedMeshes;
  if (!features.includes('one-way-rings'))
    return fc.oneof({ weight: 4, arbitrary: topologies }, { weight: 1, arbitrary: oneWayRings });
  return objection({ links: [] }) ? oneWayRings : fc.oneof(topologies, oneWayRings);
}

/** Traffic so brisk that setups overlap, on any of `networks`. */
export function scenarios(networks = topologies) {
  return fc.record({
    topology: networks,
    seed: fc.nat(),
    routing: fc.constantFrom({}, {}, { paths: 3, retries: 2 }, { by: 'pce', retries: 1 }),
    network: fc.record({ switchMs: fc.constantFrom(0, 0, 4), processingMs: fc.constantFrom(0, 0, 0.05) }),
    timers: fc.record({ setupTimeoutMs: fc.constantFrom(200, 200, 12) }),
    traffic: fc.record({
      arrivalsPerSecond: fc.constantFrom(100, 500, 2000),
      holdingMs: fc.constantFrom(0, 5, 50),
      requests: fc.constant(60),
      warmup: fc.constant(0),
    }),
  });
}

/** The same with cuts and repairs among the first setups. */
export function withFaults(scenario) {
  const fault = fc.record({
    atMs: fc.nat(120),
    kind: fc.constantFrom('cut', 'cut', 'repair'),
    link: fc.nat(),
  });
  return fc.tuple(scenario, fc.array(fault, { minLength: 1, maxLength: 6 })).map(([plain, faults]) => ({
    ...plain,
    faults: faults.map(({ link, ...rest }) => {
      const { a, b } = plain.topology.links[link % plain.topology.links.length];
      return { ...rest, a, b };
    }),
  }));
}

/** Scenarios that ask of a scheme all that it claims to do, and no more. */
export function scenariosFor(scheme) {
  const has = (feature) => scheme.features.includes(feature);
  return fc.tuple(scenarios(networksFor(scheme)), fc.boolean()).map(([scenario, both]) => ({
    ...scenario,
    routing: has('fixed-routes') ? { ...scenario.routing, paths: 1, by: 'source' } : scenario.routing,
    traffic: {
      ...scenario.traffic,
      bidirectional: both && has('bidirectional') && !scenario.topology.links.some(({ oneWay }) => oneWay),
    },
  }));
}
