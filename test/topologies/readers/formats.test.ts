import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cli, scratchFile } from '../../support/cli.js';
import { imported, refused } from './imported.js';
import { TRIANGLE, TRIANGLES } from './triangles.js';

describe.each(Object.entries(TRIANGLES))('%s', (_, text) => {
  test.each([
    ['clean', text],
    ['with a BOM and CRLF', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['in Latin-1', Buffer.from(text, 'latin1')],
    ['with blank lines', `\n${text.replaceAll('\n', '\n\n')}`],
  ])('is known by its content, %s', (_, content) => expect(imported(content).links).toEqual(TRIANGLE));

  test('once damaged, is read or refused but never crashes', () => {
    const piece = fc.constantFrom(
      '',
      '"',
      '(',
      ')',
      '[',
      ']',
      '{',
      '<',
      '\n',
      ',',
      ' ',
      '-1',
      'null',
      '1e999',
    );
    const property = fc.property(fc.nat(text.length), fc.nat(30), piece, (at, cut, put) => {
      expect(refused(text.slice(0, at) + put + text.slice(at + cut))).toMatch(/^accepted$|net(:\d+)*: /);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

test.each([
  ['<!DOCTYPE html><html></html>', /web page/],
  ['<graphml><graph>\n<node id="a">', /net:2:\d+: this is not well-formed XML/],
  ['<!DOCTYPE g [<!ENTITY e "x">]><graphml>&e;</graphml>', /entities are not expanded/],
  ['<a>'.repeat(100), /more than 64 levels/],
  [`graph [ ${'a [ '.repeat(100)}`, /more than 64 levels/],
  ['graph [ node [ id 1 ]', /ends before its brackets/],
  ['NODES (\n A\n', /net:1: this section is never closed/],
  ['Id,Lat,Long\nA,1,2\n', /lists nodes, and no links/],
  ['nothing\n', /no known format/],
  ['nodes: [{id: A}, {id: B}]\nchannels: 8\nlinks: [{source: A, target: B}]', /unknown key "source"/],
])('refuses %j', (text, message) => expect(refused(text)).toMatch(message));

test('XML is decoded by the code page that it declares', () => {
  const text = `<?xml version="1.0" encoding="ISO-8859-2"?>${TRIANGLES['zoo.graphml']?.replaceAll('Évora', '\xa3\xf3d\xbc')}`;
  expect(imported(Buffer.from(text, 'latin1')).topology.nodes[0]).toEqual({ id: 'Łódź' });
});

test('what `topology` prints reads back as the same network, whatever the names', async () => {
  const ids = [
    '007',
    '1e3',
    'null',
    'a: b',
    '#x',
    '$HOME',
    'x\ngraph [\nNODES (\n',
    '\u001b[2J',
    'a\u0085\u2028b',
    '"',
    '*a',
    '{',
  ];
  const path = scratchFile('net', {
    directed: true,
    nodes: ids.map((id, index) => ({ id, name: `${ids.at(index - 1)}!`, lat: index + 0.1, lon: 7 })),
    links: [...ids, '007'].map((source) => ({ source, target: ids[(ids.indexOf(source) + 1) % ids.length] })),
  });
  const [yaml, json] = await Promise.all([cli('topology', path), cli('topology', path, '--json')]);
  expect(imported(yaml.stdout).topology).toEqual(JSON.parse(json.stdout));
  expect(imported(json.stdout).topology).toEqual(JSON.parse(json.stdout));
  expect(yaml.stdout + yaml.stderr).not.toContain('\u001b');
});
