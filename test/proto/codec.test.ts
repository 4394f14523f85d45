import fc from 'fast-check';
import { expect, test } from 'vitest';
import { noticeCodec, orderCodec } from '../../proto/control-codec.js';
import { MalformedFrameError } from '../../proto/envelope.js';
import { allLabels } from '../../proto/label-set.js';
import { Cause } from '../../proto/messages.js';
import { decodeFrame, encodeFrame } from '../../proto/signalling-codec.js';
import { links, plan, Story } from '../support/story.js';

const lsp = {
  lightpath: 2 ** 32 - 1,
  attempt: 1,
  route: [0, 300, 2],
  restoration: true,
  width: 3,
  bidirectional: false,
  segment: 0,
};
const cut = { link: 0, up: false, version: 1, atMs: 0.5 };
const error = { cause: Cause.labelTaken, node: 0, neighbour: 300 };

test.each([
  { type: 'Path', lsp, labelSet: allLabels(320) },
  { type: 'Resv', lsp, label: 320, switchMs: 0.1 },
  { type: 'PathErr', lsp, error },
  { type: 'ResvErr', lsp, error },
  {
    type: 'Path',
    lsp,
    labelSet: [5],
    objects: {
      contention: false,
      data: [0.5],
      suggested: 3,
      weights: [0, 1.5],
      flaggedSets: [{ set: [] }, { set: [4] }],
      earlierSets: [],
    },
  },
  { type: 'Notify', lsp, error: { ...error, cut }, onward: [] },
  { type: 'LinkState', change: cut },
  { type: 'PathTear', lsp },
  { type: 'ResvTear', lsp },
])('$type comes through the wire unchanged', (message) => {
  const frame = { sentMs: 1234.56789, lagMs: 0, generation: 3, jitterMs: 0.5, message };
  expect(decodeFrame(encodeFrame(frame))).toEqual(frame);
});

test('a frame has the bytes that protobuf prescribes', () => {
  const message = { type: 'PathTear', lsp: { lightpath: 7, attempt: 1, route: [0, 1] } };
  // sent_ms = 1.0; signal { path_tear { lsp { lightpath: 7, attempt: 1, route: [0, 1] } } }
  const expected = '09 000000000000f03f 1a0c 2a0a 0a08 0807 1001 1a020001';
  expect(Buffer.from(encodeFrame({ sentMs: 1, lagMs: 0, message })).toString('hex')).toBe(
    expected.replaceAll(' ', ''),
  );
});

test('orders come through the wire unchanged', () => {
  const { network, settings } = plan({ topology: links('A-B B-C'), routing: { routes: [['A', 'B', 'C']] } });
  const orders = [
    {
      type: 'Configure',
      node: 0,
      network,
      settings,
      dilation: 2,
      epochMs: 5.5,
      generation: 1,
      instance: 1,
      changes: [cut],
    },
    { type: 'Hold', held: false },
    { type: 'GetHoldings' },
  ].map((body, ticket) => ({ ticket, body }));
  expect(orderCodec.decode(orderCodec.encode(orders))).toEqual(orders);
});

test("a node's reports and answers come through the wire unchanged", async () => {
  const story = new Story({ topology: links('A-B B-C') });
  story.at(0, 'A', { type: 'Measure', fromMs: 0, firstLightpath: 1, lastLightpath: 9 });
  story.request(1, 'A', 'C');
  story.request(2, 'A', 'C');
  story.request(3, 'C', 'A', { holdingMs: 1 });
  await story.until(100);
  const questions = ['GetHoldings', 'GetDatabases', 'GetReading', 'GetTrace'];
  const answers = await Promise.all(questions.map((type) => story.lab.ask(0, { type, lightpath: 1 })));
  const notices = [...story.reports, ...answers].map((body, ticket) => ({ ticket, body }));
  expect(new Set(notices.map(({ body }) => body.type)).size).toBe(7);
  expect(noticeCodec.decode(noticeCodec.encode(notices))).toEqual(notices);
});

test('random bytes decode to a message or are refused as malformed', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
    try {
      return decodeFrame(bytes).message.type !== undefined;
    } catch (thrown) {
      return thrown instanceof MalformedFrameError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a message without its LSP is refused', () => {
  expect(() => decodeFrame(encodeFrame({ sentMs: 0, lagMs: 0, message: { type: 'PathTear' } }))).toThrow(
    'PathTear has no lsp',
  );
});
