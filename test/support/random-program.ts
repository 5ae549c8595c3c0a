import { instructionLength } from '../../emulator/cpu/decoder';
import type { Instruction } from '../../emulator/cpu/instructions/instruction';
import { INSTRUCTIONS } from '../../emulator/cpu/instructions/table';
import { ARITHMETIC } from '../../emulator/cpu/instructions/arithmetic';
import { encode } from './encode';
import { SeededRandom } from './seeded-random';

const named = (pattern: RegExp) => INSTRUCTIONS.filter(({ name }) => pattern.test(name));

const NOT_IN_QEMU = /^(muluh|mulsh|salt|saltu)$/;
const PLAIN_SYSTEM = named(
  /^(rsr\.sar|[rwx]sr\.(misc[01]|excsave[24]|epc4)|nop|nop\.n|memw|extw|[ired]sync|syscall|ill|ill\.n)$/,
);
// A write to SAR can put it above 32, where the ISA leaves shifts undefined.
const CHIP_ONLY = named(/^([wx]sr\.sar|rsr\.(ccount|ps|interrupt|windowbase|windowstart)|[rw]ur\.threadptr)$/);
const TRANSFERS = INSTRUCTIONS.filter(({ transfer }) => transfer);
const BRANCHES = INSTRUCTIONS.filter(({ flow }) => flow === 'branch');
const EDGE_VALUES = [
  0, 1, -1, 2, 31, 32, 33, 127, 128, 255, 256, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000, 0x80000001,
];

const FUNCTIONS = 14;
const LOG_ENTRY_SIZE = 64;

/**
 * Writes the assembly of a random program that ends: arithmetic, loads and stores, branches, loops, jump tables, calls
 * of every size and exceptions. It folds its registers into a log as it goes, between `results` and `results_end`.
 * `chipOnly` adds what QEMU's core lacks or times differently: timer interrupts at three levels, unaligned and
 * peripheral accesses, the cycle count and self-modifying code.
 */
export class RandomProgram {
  /** The names of the instructions that were chosen at random. */
  readonly used = new Set<string>();
  private readonly random: SeededRandom;
  private readonly plain: Instruction[];
  private readonly literals: string[] = [];
  private readonly data: string[] = [];
  private labels = 0;
  private logEntries = 0;

  constructor(
    seed: number,
    private readonly chipOnly: boolean,
  ) {
    this.random = new SeededRandom(seed);
    const arithmetic = ARITHMETIC.filter(({ name }) => chipOnly || !NOT_IN_QEMU.test(name));
    this.plain = [...arithmetic, ...arithmetic, ...PLAIN_SYSTEM, ...(chipOnly ? CHIP_ONLY : [])];
  }

  source() {
    const functions = Array.from({ length: FUNCTIONS }, (_, index) => this.function(index));
    const scratch = Array.from({ length: 600 }, () => this.value());
    return `${harness(this.chipOnly)}
  .text
  .align 4
text:
${functions.join('\n')}
  // In a section of their own, because llvm-mc miscalculates an L32R within one section after raw bytes.
  .section .literal, "ax"
  .align 4
${this.literals.join('\n')}
  .data
  .align 4
results:
exceptions: .long 0, 0, 0, 0
  .space 64
scratch: .long ${scratch.join(', ')}
log: .space ${this.logEntries * LOG_ENTRY_SIZE}
results_end:
${this.data.join('\n')}
`;
  }

  private value() {
    return (this.random.between(0, 2) === 0 ? this.random.pick(EDGE_VALUES) : this.random.word()) >>> 0;
  }

  private label() {
    return `.L${this.labels++}`;
  }

  /** Not a0 or a1, which hold the return address and the stack pointer. */
  private register(except = 0) {
    const register = this.random.between(2, 15);
    return register === except ? 2 + ((register - 1) % 14) : register;
  }

  private constant(register: number, value: string | number) {
    const label = this.label();
    this.literals.push(`${label}: .long ${value}`);
    return `l32r a${register}, ${label}`;
  }

  /** Random operands, of which `wanted` fixes some by their position. */
  private encode(instruction: Instruction, wanted: Record<number, number> = {}) {
    const operands = instruction.operands.map((operand, index) => {
      if (index in wanted) return wanted[index];
      const value = operand.kind === 'register' ? this.register() : operand.decode(this.random.word());
      // SLLI by 32 is undefined.
      return instruction.name === 'slli' ? Math.min(value, 31) : value;
    });
    this.used.add(instruction.name);
    return encode(instruction.name, ...operands);
  }

  private plainBytes(count: number) {
    return Array.from({ length: count }, () => this.encode(this.random.pick(this.plain))).flat();
  }

  private transfer() {
    const instruction = this.random.pick(TRANSFERS);
    const base = this.register();
    const size = this.chipOnly && this.random.between(0, 7) === 0 ? 1 : instruction.transfer!.size;
    return [
      this.constant(base, `scratch + ${this.random.between(0, 300) * size}`),
      bytes(this.encode(instruction, { 1: base })),
    ];
  }

  private branch() {
    const instruction = this.random.pick(BRANCHES);
    const skipped = this.plainBytes(this.random.between(1, 4));
    const offset = instructionLength(instruction.opcode) + skipped.length;
    return [bytes([...this.encode(instruction, { [instruction.operands.length - 1]: offset }), ...skipped])];
  }

  /** The counter is in the frame, since the body may change any register. Some loops are entered in the middle. */
  private loop(owner: number, depth: number) {
    const [top, middle, done] = [this.label(), this.label(), this.label()];
    const register = `a${this.register()}`;
    const counter = `${register}, a1, ${depth * 4}`;
    return [
      `movi ${register}, ${this.random.between(1, 5)}`,
      `s32i ${counter}`,
      ...(this.random.between(0, 2) === 0 ? [`bbci a${this.register()}, 3, ${top}`, `j ${middle}`] : []),
      `${top}:`,
      ...this.statements(owner, depth + 1, 3),
      `${middle}:`,
      ...this.statements(owner, depth + 1, 3),
      ...[
        `l32i ${counter}`,
        `addi ${register}, ${register}, -1`,
        `s32i ${counter}`,
        `beqz ${register}, ${done}`,
        `j ${top}`,
        `${done}:`,
      ],
    ];
  }

  private jumpTable() {
    const [table, done] = [this.label(), this.label()];
    const cases = [this.label(), this.label(), this.label(), this.label()];
    const index = this.register();
    const base = this.register(index);
    this.data.push(`${table}: .long ${cases.join(', ')}`);
    return [
      `extui a${index}, a${this.register()}, ${this.random.between(0, 8)}, 2`,
      this.constant(base, table),
      ...[`addx4 a${index}, a${index}, a${base}`, `l32i a${index}, a${index}, 0`, `jx a${index}`],
      ...cases.flatMap((label) => [`${label}:`, bytes(this.plainBytes(2)), `j ${done}`]),
      `${done}:`,
    ];
  }

  private call(callee: number) {
    const size = this.random.pick([4, 8, 8, 12]);
    const register = this.register();
    if (this.random.between(0, 1)) return [this.constant(register, `f${callee}`), `callx${size} a${register}`];
    // The linker cannot relocate a direct call, so the assembler is left to work out its word.
    const here = this.label();
    const word = `(${0x05 | (size << 2)} | ((f${callee} - text) / 4 - (${here} - text) / 4 - 1) << 6)`;
    return [`${here}: .byte ${word} & 0xff, ${word} >> 8 & 0xff, ${word} >> 16 & 0xff`];
  }

  private callWithoutWindow() {
    const register = this.register();
    return ['s32i a0, a1, 12', this.constant(register, 'leaf'), `callx0 a${register}`, 'l32i a0, a1, 12'];
  }

  private chipOnlyStatement() {
    const first = this.register();
    const second = this.register(first);
    const patched = this.label();
    return this.random.pick([
      () => [
        `rsil a${first}, ${this.random.between(1, 5)}`,
        `s32i a${first}, a1, 12`,
        bytes(this.plainBytes(6)),
        `l32i a${first}, a1, 12`,
        `wsr a${first}, ps`,
      ],
      () => [this.constant(first, 0x60035110), `l32i a${second}, a${first}, 0`],
      () => ['waiti 0'],
      // Rewrites the constant of a MOVI through the data alias of its memory.
      () => [
        this.constant(first, `${patched} + 2 - 0x70000`),
        `s8i a${second}, a${first}, 0`,
        `${patched}: .byte ${0x02 | (first << 4)}, 0xa0, 0`,
      ],
    ])();
  }

  private logRegisters() {
    const entry = `log + ${this.logEntries++ * LOG_ENTRY_SIZE}`;
    const fold = (register: number) => [
      `l32i a3, a2, ${register * 4}`,
      'addx2 a3, a3, a3',
      `add a3, a3, a${register}`,
      `s32i a3, a2, ${register * 4}`,
    ];
    const others = Array.from({ length: 12 }, (_, index) => fold(index + 4));
    return ['xor a4, a4, a2', 'add a5, a5, a3', this.constant(2, entry), ...others.flat()];
  }

  private statements(owner: number, depth: number, count: number): string[] {
    return Array.from({ length: count }, () => {
      const choice = this.random.between(0, 21);
      if (choice < 5) return [bytes(this.plainBytes(this.random.between(1, 8)))];
      if (choice < 8) return this.transfer();
      if (choice < 12) return this.branch();
      if (choice < 14)
        return [this.constant(this.register(), this.value()), this.constant(this.register(), this.value())];
      if (choice < 15) return this.logRegisters();
      if (choice < 17 && depth < 2) return this.loop(owner, depth);
      if (choice < 18) return this.jumpTable();
      if (choice < 19) return this.callWithoutWindow();
      if (choice < 20 && owner < FUNCTIONS - 3) return this.call(this.random.between(FUNCTIONS - 3, FUNCTIONS - 1));
      return this.chipOnly ? this.chipOnlyStatement() : this.transfer();
    }).flat();
  }

  private function(index: number) {
    // What these registers hold at first depends on the size of the register file.
    const fresh = Array.from({ length: 12 }, (_, offset) => this.constant(offset + 4, this.value()));
    const next = index + 1 < FUNCTIONS ? this.call(index + 1) : [];
    const body = [
      ...fresh,
      ...this.statements(index, 0, 12),
      ...next,
      ...this.statements(index, 0, 12),
      ...this.logRegisters(),
    ];
    return [
      '.align 4',
      `f${index}:`,
      'entry a1, 80',
      ...body,
      bytes(
        this.random.pick([
          [0x90, 0, 0],
          [0x1d, 0xf0],
        ]),
      ),
    ].join('\n');
  }
}

const bytes = (values: number[]) => `.byte ${values.join(', ')}`;

/** Folds the time of an interrupt into the results, and sets the timer again. */
function timerHandler(timer: number, level: number, spread: number) {
  return `
  wsr a2, excsave${level}
  l32r a2, .Lsaved
  s32i a3, a2, ${level * 8}
  s32i a4, a2, ${level * 8 + 4}
  l32r a2, .Lexceptions
  l32i a3, a2, ${timer * 4 + 4}
  rsr a4, epc${level}
  addx2 a3, a3, a3
  add a3, a3, a4
  rsr a4, ccount
  add a3, a3, a4
  s32i a3, a2, ${timer * 4 + 4}
  extui a3, a3, 3, ${spread}
  addmi a3, a3, 256
  add a4, a4, a3
  wsr a4, ccompare${timer}
  l32r a2, .Lsaved
  l32i a3, a2, ${level * 8}
  l32i a4, a2, ${level * 8 + 4}
  rsr a2, excsave${level}
  ${level === 1 ? 'rfe' : `rfi ${level}`}`;
}

function harness(withInterrupts: boolean) {
  const startTimers = `
  rsr a2, ccount
  addmi a2, a2, 256
  wsr a2, ccompare0
  wsr a2, ccompare1
  wsr a2, ccompare2
  l32r a2, .Ltimers
  wsr a2, intenable`;
  return `
#define AT_LEVEL_3 j level3
#define AT_LEVEL_5 j level5
#define AT_EXCEPTION j exception
#include "start.S"
  .align 4
.Lexceptions: .long exceptions
.Lsaved: .long saved
.Lresults_size: .long results_end - results
.Ltimers: .long 0x18040
.Lfirst: .long f0
.Lhost_write: .long host_write
  .pushsection .bss
  .align 4
saved: .space 64
  .popsection

  .global main
main:
  entry a1, 80
  ${withInterrupts ? startTimers : ''}
  movi a2, 0
  .irp register, sar, misc0, misc1, excsave2, excsave4, epc4
  wsr a2, \\register
  .endr
  movi a7, 3
  movi a10, 1
  movi a11, 2
1:
  l32r a8, .Lfirst
  callx8 a8
  addi a7, a7, -1
  bnez a7, 1b
  l32r a10, .Lexceptions
  l32r a11, .Lresults_size
  l32r a8, .Lhost_write
  callx8 a8
  retw

  .align 4
leaf:
  add a2, a2, a15
  ret

// Folds the cause and the place into the results, and skips the instruction.
exception:
  wsr a2, excsave1
  rsr a2, exccause
  bnei a2, 4, 1f
  rsr a2, excsave1
  j level1
1:
  l32r a2, .Lsaved
  s32i a3, a2, 0
  s32i a4, a2, 4
  l32r a2, .Lexceptions
  l32i a3, a2, 0
  addx2 a3, a3, a3
  rsr a4, exccause
  add a3, a3, a4
  rsr a4, epc1
  add a3, a3, a4
  s32i a3, a2, 0
  // Bit 3 of the first byte marks a narrow instruction. Code can only be read by the word.
  srli a3, a4, 2
  slli a3, a3, 2
  l32i a3, a3, 0
  rsr a2, sar
  ssa8l a4
  srl a3, a3
  wsr a2, sar
  extui a3, a3, 3, 1
  addi a4, a4, 3
  sub a4, a4, a3
  wsr a4, epc1
  l32r a2, .Lsaved
  l32i a3, a2, 0
  l32i a4, a2, 4
  rsr a2, excsave1
  rfe
level1: ${timerHandler(0, 1, 9)}
level3: ${timerHandler(1, 3, 10)}
level5: ${timerHandler(2, 5, 11)}
`;
}
