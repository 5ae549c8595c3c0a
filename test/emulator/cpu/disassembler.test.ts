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

/** LLVM 22 prints every ADDMI constant as 0, and far L32R literals at the wrong address. GNU judges those two. */
const MISPRINTED_BY_LLVM = /^(addmi|l32r)$/;

function* listing(path: string) {
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, ['-d', ...args, path], { encoding: 'utf8', maxBuffer: 1 << 28 });
  const llvm = run('llvm-objdump-22', `--mattr=${attributes()}`);
  for (const [, address, bytes, text] of llvm.matchAll(/^([\da-f]{8}): ((?:[\da-f]{2} ){2,3}) *\t([a-z_].*)$/gm)) {
    const word = parseInt(bytes.trim().split(' ').reverse().join(''), 16);
    if (!MISPRINTED_BY_LLVM.test(text.split(/\s/)[0])) yield { address, word, text };
  }
  for (const [, address, word, name, operands] of run('xtensa-lx106-elf-objdump').matchAll(
    /^([\da-f]{8}):\t([\da-f]{6}) +\t(\S+)\t([^<(\n]*)/gm,
  )) {
    // GNU prints an address without 0x, and a constant without its sign.
    const last = (text: string) => (name === 'l32r' ? `0x${text}` : String(Number(text) | 0));
    if (MISPRINTED_BY_LLVM.test(name))
      yield { address, word: parseInt(word, 16), text: `${name} ${operands.trim().replace(/\S+$/, last)}` };
  }
}

/** Compares every instruction that both know. */
function compare(path: string) {
  const names = new Set<string>();
  const disagreements = new Map<string, string>();
  let count = 0;
  for (const { address, word, text } of listing(path)) {
    const decoded = decode(word);
    if (decoded.instruction.name === 'ill' && word !== 0) continue;
    const ours = disassemble(decoded, parseInt(address, 16));
    if (normalise(ours) !== normalise(text))
      disagreements.set(decoded.instruction.name, `${word.toString(16)}: ${ours} | ${text}`);
    names.add(decoded.instruction.name);
    count++;
  }
  assert.deepEqual([...disagreements.values()], []);
  assert.ok(names.has('addmi') && names.has('l32r'));
  return { count, names };
}

describe('the instruction table', () => {
  it('has no two instructions that match one word', () => {
    const clashes = INSTRUCTIONS.flatMap((a, index) =>
      INSTRUCTIONS.slice(0, index)
        .filter((b) => ((a.opcode ^ b.opcode) & opcodeMask(a) & opcodeMask(b)) === 0)
        .map((b) => `${a.name} ${b.name}`),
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
        const values = operands.map((operand) =>
          operand.decode(operand.bits > 0xffff0 ? random.word() & 0x80fff : random.word()),
        );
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
