import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { Listing } from '../../../debug-adapter/disassembly/listing';
import { RowText } from '../../../debug-adapter/disassembly/row-text';
import { scratchFile, TOOLCHAIN } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { Inspected, stacksProgram } from '../unwinding/inspected';

describe('disassembly', () => {
  requireTools(...TOOLCHAIN);
  const rows = ({ machine, program }: Inspected, origin: number, first: number, count: number) =>
    new Listing(machine, program, origin).rows(first, count);
  const texts = (chip: Inspected, origin: number, first: number, count: number) =>
    rows(chip, origin, first, count).map((row) => row && new RowText(chip.machine, chip.program).of(row));

  it('tells padding and literals from instructions, and names what they point at', () => {
    const chip = Inspected.scene('call0');
    const pick = chip.address('pick');
    const at = (offset: number) => `0x${(pick + offset).toString(16)}`;
    assert.deepEqual(texts(chip, pick, 0, 8), [
      'entry a1, 32',
      `j ${at(16)} <pick+16>`,
      '.byte 0x00, 0x00',
      '.word 0x3f404008 <GPIO.OUT_W1TS>',
      'retw',
      '.byte 0x00',
      `l32r a2, ${at(8)} = 0x3f404008 <GPIO.OUT_W1TS>`,
      `j ${at(12)} <pick+12>`,
    ]);
  });

  it('has a row for each instruction that runs, counting back from far away, with or without symbols', () => {
    const named = Inspected.scene('tasks').runTo('main');
    const [done, main] = [named.address('done'), named.address('main')];
    const ran = new Set<number>();
    for (; named.registers.pc !== done; named.step()) ran.add(named.registers.pc);
    const stripped = scratchFile('stripped.elf');
    execFileSync('xtensa-lx106-elf-strip', ['-o', stripped, stacksProgram()]);

    // Without symbols only functions are found: nothing marks the handlers.
    for (const [chip, from] of [
      [named, named.address('level_3')],
      [new Inspected({ firmware: stripped }), done],
    ] as const) {
      const listed = rows(chip, main + 0x2000, -5000, 5000);
      const starts = new Set(listed.filter((row) => row?.decoded).map((row) => row!.address));
      assert.deepEqual(
        [...ran].filter((pc) => pc >= from && !starts.has(pc)),
        [],
      );
      for (const [index, row] of listed.slice(1).entries())
        assert.equal(listed[index]!.address + listed[index]!.length, row!.address);
    }
  });

  it('gives the same rows from wherever it is asked', () => {
    const chip = Inspected.scene('call0');
    const all = rows(chip, chip.address('main'), -300, 600).map((row) => row!.address);
    assert.equal(all[300], chip.address('main'));
    for (let index = 0; index < all.length; index += 37)
      assert.deepEqual(
        rows(chip, all[index], -index, 600).map((row) => row!.address),
        all,
      );
  });

  it('starts a row at an address inside an instruction', () => {
    const chip = Inspected.scene('call0');
    const [before, at] = rows(chip, chip.address('pick') + 1, -1, 2);
    assert.deepEqual([before?.length, before?.decoded, at?.address], [1, undefined, chip.address('pick') + 1]);
  });

  it('marks memory that cannot be read, and has no rows beyond the ends', () => {
    const chip = Inspected.scene('call0');
    assert.deepEqual(texts(chip, 0, -1, 2), [undefined, '(unreadable)']);
    assert.deepEqual(texts(chip, 0xffff_fffc, 0, 2), ['(unreadable)', undefined]);
    assert.deepEqual(texts(chip, 0x4070_0001, -1, 2), ['(unreadable)', '(unreadable)']);
  });
});
