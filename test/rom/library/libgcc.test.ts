import assert from 'node:assert/strict';
import { builtinRom } from '../../support/builtin-rom';
import { SeededRandom } from '../../support/seeded-random';
import { ARITHMETIC, resultOf } from './arithmetic-cases';
import { LibraryBench } from './bench';
import { argumentOf, bitPattern, FORMATS } from './inputs';
import { complexResult, outcomeOf } from './scenarios';
import { System } from './system';

describe("The built-in ROM's libgcc", () => {
  let bench: LibraryBench;
  before(() => ({ bench } = new System(new LibraryBench(builtinRom()))));

  for (const [name, source] of Object.entries(ARITHMETIC)) {
    it(`${name} agrees with JavaScript's arithmetic`, () => {
      const random = new SeededRandom(1);
      for (let count = /^__(add|sub|mul|div|udiv)/.test(name) ? 800 : 100; count > 0; count--) {
        const example = source(random);
        const { args, width, expected } = example;
        if (expected === undefined) continue;
        const result = resultOf(bench, name, example);
        const label = args.map((value) => value.toString(16)).join(', ');
        if (expected === 'NaN') assert.equal((width === 32 ? FORMATS.sf : FORMATS.df).decode(result), NaN, label);
        else assert.equal(result.toString(16), BigInt.asUintN(width, BigInt(expected)).toString(16), label);
      }
    });
  }

  it('divides in as many instructions as a chip, so that a loop that reads the time turns as often', () => {
    // Counted on Espressif's ROM.
    const cases = [
      [123_456_789n, 80n, 42],
      [12_345_678_901_234n, 1_000_000n, 42],
      [12_345_678_901_234n, 80n, 65],
      [5n, 2n ** 40n, 12],
    ] as const;
    for (const [dividend, divisor, expected] of cases) {
      const before = bench.machine.instructions;
      bench.call('__udivdi3', dividend, divisor);
      assert.equal(bench.machine.instructions - before, expected, `${dividend} / ${divisor}`);
    }
  });

  it('gives a quotient and a remainder at once', () => {
    const remainder = bench.allocate(8);
    assert.equal(bench.callWide('__udivmoddi4', 10n ** 19n + 7n, 10n ** 10n, remainder), 10n ** 9n);
    assert.equal(bench.bytesAt(remainder, 8).readBigUInt64LE(), 7n);
  });

  it('aborts exactly when checked arithmetic overflows', () => {
    const random = new SeededRandom(2);
    for (let count = 0; count < 300; count++) {
      const [mode, width] = random.pick([
        ['si', 32],
        ['di', 64],
      ] as const);
      const [a, b] = [0, 1].map(() => BigInt.asIntN(width, bitPattern(random, width)));
      const exact = { addv_3: a + b, subv_3: a - b, mulv_3: a * b, negv_2: -a, absv_2: a < 0 ? -a : a };
      const [pattern, value] = random.pick(Object.entries(exact));
      const args = [a, b].map((each) => argumentOf(width, each));
      const outcome = outcomeOf(() => resultOf(bench, `__${pattern.replace('_', mode)}`, { args, width }));
      assert.equal(outcome, BigInt.asIntN(width, value) === value ? BigInt.asUintN(width, value) : 'abort');
    }
  });

  for (const [mode, format] of Object.entries(FORMATS)) {
    it(`multiplies and divides complex numbers of ${format.width}-bit parts as Annex G of C says`, () => {
      const run = (operation: string, ...parts: number[]) =>
        complexResult(bench, `__${operation}${mode[0]}c3`, format, parts.map(format.encode));
      assert.deepEqual(run('mul', 1, 2, 3, 4), [-5, 10]);
      assert.deepEqual(run('div', -5, 10, 2, 4), [1.5, 2]);
      const large = 2 ** (mode === 'sf' ? 100 : 900);
      assert.deepEqual(run('div', large, large, large, -large), [0, 1]);
      const isInfinite = (parts: number[]) => parts.some((part) => Math.abs(part) === Infinity);
      assert.ok(isInfinite(run('mul', Infinity, NaN, 1, 1)));
      assert.ok(isInfinite(run('div', 1, 1, 0, 0)));
      assert.ok(isInfinite(run('div', Infinity, NaN, 1, 1)));
      assert.deepEqual(run('div', 1, 1, Infinity, NaN), [0, 0]);
    });
  }

  it('has the table of set bits', () => {
    const expected = Array.from({ length: 256 }, (_, value) => value.toString(2).replaceAll('0', '').length);
    assert.deepEqual([...bench.peek(0x3ffac870, 256)], expected);
  });
});
