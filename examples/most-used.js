// Most-used assignment: the destination picks the label that is busiest around the route, which packs
// lightpaths onto few labels. No node sees the whole network, so Path adds up what each one sees.
//
//   npx lambdabed run --topology nsfnet --scheme ./examples/most-used.js

/** @type {(kit: typeof import('lambdabed/scheme')) => import('lambdabed/scheme').PolicyPlugIn} */
export default ({ listLabels }) => ({
  summary: 'Most used, as seen from the nodes of the route',
  credit: 'after Subramaniam and Barry, 1997',
  counters: ['packed'],
  policy(node) {
    const busyHere = (label) =>
      node.pools.reduce((sum, pool) => sum + pool.fibres - pool.freeFibres(label), 0);
    const tally = (before = []) =>
      Array.from({ length: node.pools[0]?.link.channels ?? 0 }, (_, i) => (before[i] ?? 0) + busyHere(i + 1));
    return {
      offer: (_psb, incoming) => ({ data: tally(incoming?.data) }),
      choose(psb) {
        const uses = tally(psb.objects?.data);
        const best = listLabels(psb.labelSet).reduce((a, b) => (uses[b - 1] > uses[a - 1] ? b : a));
        if (uses[best - 1] > 0) node.count('packed', psb.lsp);
        return best;
      },
    };
  },
});
