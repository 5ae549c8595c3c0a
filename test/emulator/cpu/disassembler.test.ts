import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { decode, opcodeMask } from '../../../emulator/cpu/decoder';
import { disassemble } from '../../../emulator/cpu/disassembler';
import { INSTRUCTIONS } from '../../../emulator/cpu/instructions/table';
import { attributes } from '../../../scripts/xtensa-toolchain.mjs';
import { encode } from '../../support/encode';
import { buildFile, requireFirmwareSet } from '../../support/firmware-set';
import { assemble, TOOLCHAIN } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { SeededRandom } from '../../support/seeded-random';

/** Evens out spelling: LLVM names a special register as an operand, has aliases, and prints numbers its own way. */
function normalise(text: string) {
  return text
    .replace(/\s*<.*>$/, '')
    .replace(/^_/, '')
    .replace(/\s+/g, ' ')
    .replace(/^([rwx][su]r) (a\d+), (\w+)$/, '$1.$3 $2')
    .replace(/^mov (a\d+), (a\d+)$/, 'or $1, $2, $2')
    .replace(/^wsr\.interrupt/, 'wsr.intset')
    .replace(/\b0x[\da-f]+/g, (number) => String(Number(number)))
    .trim();
}

/** Compares every instruction that llvm-objdump finds in a file and that both know. */
function compare(path: string) {
  const listing = execFileSync('llvm-objdump-22', ['-d', `--mattr=${attributes()}`, path], { encoding: 'utf8', maxBuffer: 1 << 28 });
  const names = new Set<string>();
  const disagreements = new Map<string, string>();
  let count = 0;
  for (const [, address, bytes, theirs] of listing.matchAll(/^([\da-f]{8}): ((?:[\da-f]{2} ){2,3})\s*(\w.*)$/gm)) {
    const decoded = decode(parseInt(bytes.trim().split(' ').reverse().join(''), 16));
    if (decoded.instruction.name === 'ill' && decoded.word !== 0) continue;
    const ours = disassemble(decoded, parseInt(address, 16));
    if (normalise(ours) !== normalise(theirs)) disagreements.set(decoded.instruction.name, `${bytes}: ${ours} | ${theirs}`);
    names.add(decoded.instruction.name);
    count++;
  }
  assert.deepEqual([...disagreements.values()], []);
  return { count, names };
}

describe('the instruction table', () => {
  it('has no two instructions that match one word', () => {
    const clashes = INSTRUCTIONS.flatMap((a, index) =>
      INSTRUCTIONS.slice(0, index).filter((b) => ((a.opcode ^ b.opcode) & opcodeMask(a) & opcodeMask(b)) === 0).map((b) => `${a.name} ${b.name}`),
    );
    assert.deepEqual(clashes, []);
  });
});

describe('the disassembler beside llvm-objdump', () => {
  requireTools(...TOOLCHAIN, 'llvm-objdump-22');

  it('agrees on every instruction with random operands', () => {
    const random = new SeededRandom(1);
    // A label before each lets llvm-objdump find its footing after one that it does not know.
    const lines = INSTRUCTIONS.flatMap(({ name, operands }, index) =>
      Array.from({ length: operands.length * 4 + 1 }, (_, sample) => {
        const values = operands.map((operand) => operand.decode(operand.bits > 0xffff0 ? random.word() & 0x80fff : random.word()));
        return `i${index}_${sample}: .byte ${encode(name, ...values).join(', ')}`;
      }),
    );
    const { names } = compare(assemble(`.global _start\n_start:\n${lines.join('\n')}`, 'ram'));
    assert.ok(names.size > 250, `only ${names.size} instructions were compared`);
  });

  describe('on a real app', () => {
    requireFirmwareSet();
    it('agrees on all of its code', () => {
      const { count } = compare(buildFile('idf60-relay', 'program.elf'));
      console.log(`        ${count} instructions`);
      assert.ok(count > 30_000);
    });
  });
});
