import assert from 'node:assert/strict';
import { Attribute as A, Tag } from '../../../debug-adapter/debuginfo/constants';
import { demangle } from '../../../debug-adapter/debuginfo/demangle/demangle';
import type { Entry } from '../../../debug-adapter/debuginfo/entry';
import { matchesFunction } from '../../../debug-adapter/debuginfo/functions';
import { codeOf } from '../../../debug-adapter/debuginfo/lists';
import { RangeMap } from '../../../debug-adapter/debuginfo/range-map';
import { assign } from '../../../debug-adapter/inspection/assignment';
import { Environment } from '../../../debug-adapter/inspection/environment';
import { parseExpression } from '../../../debug-adapter/inspection/expression';
import { Elf } from '../../../emulator/firmware/elf';
import { codeAt, global, INT, struct, times, typed, unit } from '../../fuzz/grown';
import { withoutHanging } from '../../fuzz/harness';
import {
  address,
  CODE,
  DATA,
  debugSections,
  TEXT,
  words,
  writeElf,
  type DebugEntry,
  type Section,
} from '../../fuzz/write-elf';
import { SeededRandom } from '../../support/seeded-random';
import { frameAt, globalsOf, loadSubject, subjectOf } from '../inspection/subject';

describe('debug information that no compiler would write', () => {
  let chip: ReturnType<typeof loadSubject>['machine'];
  before(() => {
    chip = loadSubject(new Elf(writeElf([TEXT]))).machine;
    chip.memory.poke(DATA, Uint8Array.from(words(0b1010_1000, 7)));
  });

  const read = (units: DebugEntry[], ...more: Section[]) =>
    subjectOf(chip, new Elf(writeElf([TEXT, ...debugSections(units), ...more])));
  /** Entries count from 1, in the order written. */
  const programWith = (...entries: DebugEntry[]) => read([unit(entries)]);
  const show = (subject: ReturnType<typeof read>, text: string) => parseExpression(text).evaluate(subject).text;

  it('reads a bit field of a struct that is its own type', () => {
    const subject = programWith(
      struct(typed(Tag.member, 1, 'self', [A.bit_offset, 0], [A.bit_size, 1])),
      global('a', 1),
    );
    assert.equal(show(subject, 'a'), '{self = {self = {self = {…}}}}');
  });

  it('gives up on a chain of types that is read from its inner end', () => {
    const chain = times(12_000, (index) => typed(Tag.pointer_type, index + 1));
    const steps = times(120, (index) => global(`v${1000 + index}`, 100 * index + 1));
    const texts = globalsOf(programWith(INT, ...chain, ...steps)).map(({ text }) => text);
    assert.deepEqual([texts[0], texts[1], texts[119]], ['168', '0x000000a8', '<type not known>']);
  });

  it('stops in an endless chain of anonymous members', () => {
    const chain = times(10_000, (index) => struct(typed(Tag.member, 2 * index + 4)));
    const subject = programWith(global('a', 2), ...chain);
    assert.equal(show(subject, 'a'), '{}');
    assert.throws(() => show(subject, 'a.b'), /"b"/);
  });

  it('gives an array that is larger than memory no size', () => {
    const huge = (to: number) => ({
      ...typed(Tag.array_type, to),
      children: times(16, () => ({ tag: Tag.subrange_type, attributes: [[A.count, 2 ** 32 - 1]] }) as DebugEntry),
    });
    const subject = programWith(INT, huge(1), huge(2), huge(19), global('a', 36));
    assert.throws(() => show(subject, 'sizeof a'), /Cannot take the size/);
    assert.match(show(subject, '&a + 1'), /^0x/);
  });

  it('has nothing before a value that is not in memory', () => {
    // An implicit pointer, 2^27 bytes before `b`, which is the unit's first entry and so at 12.
    const pointer = typed(Tag.variable, 3, 'p', [A.location, [0xa0, ...words(12), 0x80, 0x80, 0x80, 0x40]]);
    const subject = programWith(
      typed(Tag.variable, 2, 'b', [A.const_value, 5]),
      INT,
      typed(Tag.pointer_type, 2),
      pointer,
    );
    assert.equal(show(subject, '*p'), '<optimised out>');
  });

  it('reads and writes a bit field at a negative index', () => {
    const field = typed(Tag.member, 1, 'field', [A.data_bit_offset, 3], [A.bit_size, 3]);
    const subject = programWith(INT, struct(field), global('a', 2));
    const environment = new Environment(subject);
    const before = parseExpression('(&a + 1)[-1].field');
    assert.equal(before.evaluate(subject).text, '-3');
    assert.deepEqual(assign(before.datumIn(environment), '2', environment), [
      { kind: 'memory', address: DATA, bytes: [0b1001_0000] },
    ]);
  });

  it('gives up on entry values that each need many more from the caller', () => {
    const sum = [0x30, ...times(30, () => [0xa3, 1, 0x52, 0x22]).flat()];
    const passed: DebugEntry = {
      tag: 0x49,
      attributes: [
        [A.location, [0x52]],
        [A.call_value, sum],
      ],
    };
    const call: DebugEntry = {
      tag: Tag.call_site,
      attributes: [[A.call_return_pc, address(CODE + 8)]],
      children: [passed],
    };
    const local = typed(Tag.variable, 1, 'a', [A.location, [...sum, 0x9f]]);
    const recursive = { tag: Tag.subprogram, attributes: codeAt(CODE, 256), children: [local, call] };
    const subject = read([unit([INT, recursive], ...codeAt(CODE, 256))]);
    const frame = { ...frameAt(subject, CODE + 8), isCaller: true };
    Object.assign(frame, { caller: frame });
    assert.equal(
      withoutHanging(() => parseExpression('a').evaluate(subject, frame).text),
      '<optimised out>',
    );
  });

  it('names an owner that has no such member on one line', () => {
    assert.throws(() => show(programWith(INT), '(1 +\n2).a'), { message: /^\(1 \+ 2\) has no "a"\..*$/ });
  });

  it('reads each entry under one parent, though a sibling is said to be among the children', () => {
    // Twelve blocks, one inside the other. Each names its grandchild, or failing that its child.
    const nested = times(12, (index) => Math.min(13, 14 - index)).reduce(
      (child: DebugEntry, to) => ({ tag: Tag.lexical_block, attributes: [[A.sibling, { to }]], children: [child] }),
      INT,
    );
    const count = ({ children }: Entry): number => children.reduce((sum, child) => sum + 1 + count(child), 0);
    assert.equal(count(programWith(nested).program.app!.units.list[0].root!), 13);
  });

  it('quotes only the start of a long name or word', () => {
    const subject = programWith(INT, typed(Tag.typedef, 3, 'T'.repeat(5000)), struct(), global('a', 2));
    for (const text of ['-a', `(${'.5f'.repeat(300)})`, `(${'long '.repeat(190)})1`])
      assert.throws(() => show(subject, text), { message: /^Cannot .{1,250}$/ });
  });

  it('reads a shared table of abbreviations once', () => {
    const { list } = read(times(3, () => unit([INT]))).program.app!.units;
    assert.equal(new Set(list.map(({ abbreviations }) => abbreviations)).size, 1);
  });

  it('keeps no more ranges than a few times what their section holds', () => {
    const data = times(2000, (index) => words(CODE + index, CODE + index + 1)).flat();
    const functions = times(2000, (index): DebugEntry => ({
      tag: Tag.subprogram,
      attributes: [[A.ranges, 8 * index]],
    }));
    const { children } = read([unit(functions)], { name: '.debug_ranges', data }).program.app!.units.list[0].root!;
    assert.equal(codeOf(children[0]).length, 2000);
    assert.equal(children.flatMap(codeOf).length, 32 * 2000);
  });

  it('takes a name that runs on for no name', () => {
    const named = (offset: number) =>
      ({ ...INT, attributes: [[A.name, { form: 0x0e, bytes: words(offset) }]] }) as DebugEntry;
    const data = Buffer.from(`${'a'.repeat(20_001)}\0`);
    const { children } = read([unit([named(0), named(1)])], { name: '.debug_str', data }).program.app!.units.list[0]
      .root!;
    assert.deepEqual(
      children.map(({ name }) => name?.length),
      [undefined, 20_000],
    );
  });

  it('leaves alone a symbol whose packs double at each level, and names of nothing but brackets', () => {
    const symbol = `_ZN1aIJEE${'IJT_T_EE'.repeat(60)}Ev`.replace('IJEE', 'IJiEE');
    assert.equal(demangle(symbol), symbol);
    assert.equal(matchesFunction(`${'<'.repeat(9000)}a${'>'.repeat(9000)}`, 'f'), false);
  });

  it('finds the range that starts last, however they overlap', () => {
    const random = new SeededRandom(1);
    for (let round = 0; round < 200; round++) {
      const ranges = times(6, (owner) => {
        const address = random.between(0, 12);
        return { address, end: address + random.between(0, 8), owner };
      });
      const map = new RangeMap(ranges);
      const expected = (at: number) =>
        ranges.filter(({ address, end }) => address <= at && at < end).sort((a, b) => b.address - a.address)[0]?.owner;
      assert.deepEqual(
        times(21, (at) => map.at(at)),
        times(21, expected),
      );
    }
  });
});
