import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parse, visit, type ParseError } from 'jsonc-parser';
import { applyEdits, rangeAt, readEditable, textChange, type ConfigEdit } from '../../../emulator/config/edit';
import { assertProperty } from '../../support/properties';

const lines = (...each: string[]) => each.join('\n');
const pull = (pin: string, value?: string) => ({ path: ['pins', pin, 'pull'], value });

function commentsOf(text: string) {
  const comments: string[] = [];
  visit(text.replace('\uFEFF', ' '), { onComment: (at, length) => void comments.push(text.slice(at, at + length)) });
  return comments;
}

function dataOf(text: string) {
  const errors: ParseError[] = [];
  const data = parse(text.replace('\uFEFF', ' '), errors, { allowTrailingComma: true });
  assert.deepEqual(errors, [], text);
  return data;
}

describe('editing esp32s2.json', () => {
  const cases: [string, string, ConfigEdit[], string][] = [
    [
      'changes only the value',
      '{"pins":{"GPIO4":{ "pull" :"up" }}}',
      [pull('GPIO4', 'down')],
      '{"pins":{"GPIO4":{ "pull" :"down" }}}',
    ],
    [
      'keeps a comment on the line of its pin',
      lines('{', '\t"pins": {', '\t\t"gpio4": {} // Mine', '\t}', '}'),
      [pull('GPIO5', 'up')],
      lines('{', '\t"pins": {', '\t\t"gpio4": {}, // Mine', '\t\t"GPIO5": { "pull": "up" }', '\t}', '}'),
    ],
    [
      'follows trailing commas and CRLF',
      '{\r\n    "version": 1,\r\n}\r\n',
      [pull('GPIO5', 'up')],
      '{\r\n    "version": 1,\r\n    "pins": {\r\n        "GPIO5": { "pull": "up" }\r\n    },\r\n}\r\n',
    ],
    [
      'gives each part a line',
      lines('{', '  "board": {', '    "parts": []', '  }', '}'),
      [{ path: ['board', 'parts', 9], value: { type: 'wire', pins: [1, 2] } }],
      lines('{', '  "board": {', '    "parts": [', '      { "type": "wire", "pins": [1, 2] }', '    ]', '  }', '}'),
    ],
    [
      'removes a line and the comma before it',
      lines('{', '  "version": 1, // One', '  "pins": {}', '}'),
      [{ path: ['pins'] }],
      lines('{', '  "version": 1 // One', '}'),
    ],
    [
      'leaves the comments of what it removes',
      lines('{', '  "pins": {', '    // Why', '    "4": {}', '  },', '  "version": 1', '}'),
      [{ path: ['pins'] }],
      lines('{', '  // Why', '  "version": 1', '}'),
    ],
    [
      'adds no space to a comment that it leaves',
      lines('{ "a": [1, // One', '2] ', '}'),
      [{ path: ['a'] }],
      lines('{ // One', '}'),
    ],
    [
      'takes no space from a comment that it leaves',
      lines('{ "a": [1, // One ', '2],', '"b": [ // Two ', '] }'),
      [{ path: ['a'] }, { path: ['b', 0], value: 3 }],
      lines('{ // One ', '"b": [ // Two ', '  3', '] }'),
    ],
    [
      'removes within a line',
      '{ "a": 1, "b": [1, 2], "c": 3 }',
      [{ path: ['a'] }, { path: ['c'] }, { path: ['b', 0] }],
      '{ "b": [2] }',
    ],
    [
      'removes every spelling of a pin',
      '{ "pins": { "4": {}, "IO4": {} } }',
      [{ path: ['pins', 'GPIO4'] }],
      '{ "pins": {} }',
    ],
    [
      'merges an object into the one that is there',
      '{ "cpu": { "mhz": 80 /* slow */, "source": "pll" } }',
      [{ path: ['cpu'], value: { source: 'pll', mhz: 240 } }],
      '{ "cpu": { "mhz": 240 /* slow */, "source": "pll" } }',
    ],
    [
      'starts an empty file',
      '// New',
      [{ path: ['efuses'], value: {} }],
      lines('// New', '{', '  "version": 1,', '  "efuses": {}', '}', ''),
    ],
  ];
  for (const [title, before, edits, after] of cases) it(title, () => assert.equal(applyEdits(before, edits), after));

  it('edits a pin in place however its key is spelt', () => {
    for (const key of ['gpio4', '4', 'IO4', 'GPIO_NUM_4']) {
      const file = (value: string) => `\uFEFF{ "pins":\u00A0{ "${key}": { "pull": "${value}" } } }`;
      assert.equal(applyEdits(file('up'), [pull('GPIO4', 'down')]), file('down'));
      assert.equal(rangeAt(file('up'), pull('GPIO4').path).start, file('up').indexOf('"up"'));
    }
  });

  it('refuses a syntax error, a newer version and what is no object', () => {
    assert.deepEqual(readEditable('{ "a": 1 "b": 2 }').refusal?.start, 9);
    assert.throws(() => applyEdits('{ "a": 1 "b": 2 }', [pull('GPIO4', 'up')]), /comma is missing/);
    assert.throws(() => applyEdits('{ "version": 2 }', [pull('GPIO4', 'up')]), /version 2.*Update/);
    assert.throws(() => applyEdits('[]', [pull('GPIO4', 'up')]), /keys with values/);
    assert.throws(() => applyEdits('['.repeat(100_000), []), /nests too deeply/);
  });

  describe('any sequence of edits', () => {
    const key = fc.constantFrom('a', 'b', 'c', '//', 'q"\\');
    const leaf = fc.oneof(fc.integer(), fc.boolean(), fc.constantFrom(null, '/* no */', '// "no"', '\r\n', '😀', '😁'));
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
      ),
    }));
    const gap = fc.constantFrom(
      '',
      '',
      ' ',
      '\n',
      '\n  ',
      '\n\t',
      ' /* #, "} */',
      '/*#\n*/',
      ' // # ], "\n',
      '\n// #\n ',
      ' \t\n',
      '// # \n',
    );
    const file = fc
      .tuple(
        fc.dictionary(key, value),
        fc.infiniteStream(gap),
        fc.boolean(),
        fc.constantFrom('\n', '\r\n'),
        fc.boolean(),
      )
      .map(([data, gaps, hasTrailingCommas, lineBreak, hasMark]) => {
        let count = 0;
        const tokens = JSON.stringify(data).match(/"(?:[^"\\]|\\.)*"|[-\w]+|./g)!;
        const text = ['\n', ...tokens]
          .flatMap((token, at) =>
            hasTrailingCommas && /^[\]}]/.test(token) && !/^[[{]/.test(tokens[at - 2]) ? [',', token] : token,
          )
          .map((token) => token + gaps.next().value.replace('#', count++));
        return (hasMark ? '\uFEFF' : '') + text.join('').replaceAll('\n', lineBreak);
      });
    const edit = fc.record({
      path: fc
        .tuple(key, fc.array(fc.oneof(key, fc.nat(2)), { maxLength: 2 }))
        .map(([first, rest]) => [first, ...rest]),
      value: fc.option(value, { nil: undefined, freq: 2 }),
    });

    /** The same edit, made to plain data. */
    function edited(data: unknown, [step, ...rest]: (string | number)[], value: unknown): unknown {
      if (step === undefined) return value;
      const isList = typeof step === 'number';
      const fits = typeof data === 'object' && data !== null && Array.isArray(data) === isList;
      if (value === undefined && !(fits && step in data)) return data;
      const entries = Object.entries(fits ? data : {});
      const members = { ...Object.fromEntries(entries) };
      members[step] = edited(members[step], rest, value);
      if (members[step] === undefined) delete members[step];
      return isList ? Object.values(members) : members;
    }

    it('gives the right data, and keeps every comment and the line endings', () => {
      const check = (original: string, edits: ConfigEdit[]) => {
        let text = original;
        for (const each of edits) {
          const before = text;
          text = applyEdits(before, [each]);
          assert.deepEqual(dataOf(text), edited(dataOf(before), [...each.path], each.value));
          assert.deepEqual(commentsOf(text), commentsOf(original));
          assert.doesNotMatch(text, original.includes('\r\n') ? /(?<!\r)\n|\r(?!\n)/ : /\r/);
          assert.equal(text[0], original[0]);
          const change = textChange(before, text);
          assert.equal(before.slice(0, change.start) + change.text + before.slice(change.end), text);
          assert.doesNotMatch(change.text, /^[\uDC00-\uDFFF]|[\r\uD800-\uDBFF]$/);
        }
      };
      assertProperty(fc.property(file, fc.array(edit, { maxLength: 8 }), check as never), { numRuns: 1000 });
    });
  });
});
