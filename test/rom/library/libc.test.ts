import assert from 'node:assert/strict';
import { builtinRom } from '../../support/builtin-rom';
import { SeededRandom, randomBytes } from '../../support/seeded-random';
import { LibraryBench } from './bench';
import { byFirstByte, jumpBack } from './guest-programs';
import { runStringCase, STRINGS } from './string-cases';
import { SYSCALLS, System, type Syscall } from './system';

describe("The built-in ROM's C library", () => {
  let system: System;
  let bench: LibraryBench;
  before(() => ({ bench } = system = new System(new LibraryBench(builtinRom()))));
  beforeEach(() => system.reset());

  for (const name of Object.keys(STRINGS)) {
    it(`${name} does what its standard says, at any alignment, and writes nothing else`, () => {
      const random = new SeededRandom(1);
      for (let count = 0; count < 80; count++) {
        const { inputs, result, memory, expected } = runStringCase(bench, name, random);
        const actual = expected.sign === undefined ? result : Math.sign(result!);
        assert.deepEqual([inputs, actual, memory], [inputs, expected.sign ?? expected.result, expected.memory]);
      }
    });
  }

  it('moves overlapping memory in either direction', () => {
    for (const [to, from] of [
      [1, 4],
      [4, 1],
    ]) {
      const start = bench.allocate('0123456789');
      bench.call('memmove', start + to, start + from, 6);
      assert.equal(
        bench.stringAt(start),
        Buffer.from('0123456789')
          .copyWithin(to, from, from + 6)
          .toString(),
      );
    }
  });

  it('copies to, fills and measures instruction memory, which takes only words', () => {
    const iram = 0x40030000;
    bench.call('memset', iram, 0x41, 32);
    bench.call('memcpy', iram + 4, bench.allocateSkewed('twenty characters...', 1), 20);
    bench.call('memset', iram + 28, 0, 4);
    assert.equal(bench.call('strlen', iram), 28);
    assert.equal(bench.stringAt(bench.call('memcpy', bench.allocate(32), iram, 32)), 'AAAAtwenty characters...AAAA');
  });

  it('cuts text into tokens, with and without the empty ones', () => {
    const tokens = (next: (rest: number) => number) => {
      const rest = bench.allocate([bench.allocate(',a,;b c')]);
      const found = [];
      for (let token; (token = next(rest));) found.push(bench.stringAt(token));
      return found;
    };
    assert.deepEqual(
      tokens((rest) => bench.call('strtok_r', 0, ',;', rest)),
      ['a', 'b c'],
    );
    assert.deepEqual(
      tokens((rest) => bench.call('strsep', rest, ',;')),
      ['', 'a', '', 'b c'],
    );
  });

  it("duplicates text on the firmware's heap", () => {
    assert.equal(bench.stringAt(bench.call('strdup', 'abc')), 'abc');
    assert.equal(bench.stringAt(bench.call('strndup', 'abcdef', 2)), 'ab');
    system.answers._malloc_r = () => 0;
    assert.equal(bench.call('strdup', 'abc'), 0);
  });

  it('classifies and converts characters as the "C" locale does', () => {
    const classes = {
      ...{
        isalnum: /[a-z\d]/i,
        isalpha: /[a-z]/i,
        isascii: /[^\x80-\xff]/,
        isblank: /[ \t]/,
        iscntrl: /[^ -~\x80-\xff]/,
      },
      ...{ isdigit: /\d/, isgraph: /[!-~]/, islower: /[a-z]/, isprint: /[ -~]/, ispunct: /[!-/:-@[-`{-~]/ },
      ...{ isspace: /[ \t-\r]/, isupper: /[A-Z]/ },
    };
    for (let code = -1; code < 256; code++) {
      const text = code < 0 ? '' : String.fromCharCode(code);
      for (const [name, pattern] of Object.entries(classes))
        assert.equal(bench.call(name, code) !== 0, pattern.test(text), `${name}(${code})`);
      assert.equal(bench.callSigned('tolower', code), classes.isupper.test(text) ? code + 32 : code);
      assert.equal(bench.callSigned('toupper', code), classes.islower.test(text) ? code - 32 : code);
    }
  });

  it('has only that locale, whose characters are bytes', () => {
    assert.equal(bench.stringAt(bench.call('setlocale', 0, '')), 'C');
    assert.equal(bench.call('setlocale', 0, 'fr_FR'), 0);
    const bytes = bench.allocate(4);
    assert.deepEqual([bench.call('wcrtomb', bytes, 0xe9, 0), bench.stringAt(bytes)], [1, '\xe9']);
    assert.deepEqual([bench.callSigned('wcrtomb', bytes, 0x100, 0), system.errno], [-1, 138]);
  });

  it('divides towards zero', () => {
    assert.deepEqual(bench.callForWords('div', -7, 2).slice(0, 2), [-3 >>> 0, -1 >>> 0]);
    assert.equal(bench.call('abs', -7), 7);
  });

  it("repeats rand's sequence for a seed, and rand_r gives Park and Miller's", () => {
    const draw = () => [0, 1, 2].map(() => bench.call('rand'));
    const unseeded = draw();
    assert.equal(new Set(unseeded).size, 3);
    bench.call('srand', 1);
    assert.deepEqual(draw(), unseeded);
    const seed = bench.allocate([1]);
    for (let power = 1n; power < 20n; power++)
      assert.equal(bench.call('rand_r', seed), Number(16807n ** power % (2n ** 31n - 1n)));
  });

  it('sorts elements of any size', () => {
    const random = new SeededRandom(1);
    for (const [count, size] of [
      [0, 4],
      [1, 4],
      [6, 3],
      [7, 4],
      [30, 1],
      [41, 5],
      [500, 8],
    ]) {
      const start = bench.allocate(randomBytes(random, count * size));
      const elements = () =>
        Array.from({ length: count }, (_, at) => bench.bytesAt(start + at * size, size).toString('hex'));
      const expected = elements().sort();
      bench.call('qsort', start, count, size, byFirstByte(system));
      assert.deepEqual(
        elements().map((hex) => hex.slice(0, 2)),
        expected.map((hex) => hex.slice(0, 2)),
      );
      assert.deepEqual(elements().sort(), expected);
    }
  });

  it("jumps back to setjmp's caller from any depth, with its registers, also by way of ESP-IDF's wrapper", () => {
    for (const window of [4, 8, 12]) {
      for (const [depth, value] of [
        [0, 5],
        [3, 0],
        [40, -2],
      ]) {
        const { result, registers } = jumpBack(system, window, depth, value, depth === 3);
        assert.equal(result, value || 1);
        assert.deepEqual(
          registers,
          Array.from({ length: window - 3 }, (_, index) => 103 + index),
        );
      }
    }
  });

  it("passes each call on to its place in the firmware's table", () => {
    for (const [name, count] of Object.entries(SYSCALLS).slice(1)) {
      let received: number[] = [];
      system.answers[name as Syscall] = (...words) => ((received = words), 0);
      bench.call(name, 1, 2, 3, 0, 5);
      assert.deepEqual(received, [1, 2, 3, 0, 5].slice(0, count), name);
    }
  });
});
