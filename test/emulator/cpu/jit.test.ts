import assert from 'node:assert/strict';
import { join } from 'node:path';
import { loadTarget } from '../../../debug-adapter/host/target';
import { DmaPort } from '../../../emulator/memory/dma-port';
import { Simulation } from '../../../emulator/core/simulation';
import { fromMicroseconds, fromSeconds } from '../../../emulator/core/time';
import { readFirmware } from '../../../emulator/firmware/firmware';
import { Machine, type MachineOptions } from '../../../emulator/machine';
import { EXAMPLE, EXAMPLE_ELF } from '../../examples/example';
import { CpuBench, DATA, START } from '../../support/cpu-bench';
import { code } from '../../support/encode';
import { EAGER_JIT, fingerprint, runInPieces } from '../../support/fingerprint';
import { readBytes, Session } from '../../support/firmware-set';
import { assemble, TOOLCHAIN } from '../../support/programs';
import { RandomProgram } from '../../support/random-program';
import { requireTools } from '../../support/requirements';
import { SeededRandom } from '../../support/seeded-random';

const SEEDS = Number(process.env.ESP32S2_SEEDS ?? 3);

describe('the JIT beside the interpreter', () => {
  requireTools(...TOOLCHAIN);
  const LIMIT = fromMicroseconds(4000);
  const CRAMPED = { warm: 3, hot: 12, limits: { regions: 60, modules: 25, bytes: 50_000 } };

  for (let seed = 1; seed <= SEEDS; seed++) {
    it(`gives the same state on random program ${seed} with interrupts, however the run is cut or rewound`, () => {
      const firmware = readFirmware(readBytes(assemble(new RandomProgram(seed, true).source(), 'ram')));
      const random = new SeededRandom(seed);
      const start = (engine: MachineOptions['engine']) => new Machine({ firmware, engine, psramSize: 0 });

      const reference = start('interpreter');
      reference.run(LIMIT);
      const expected = fingerprint(reference);
      assert.ok(expected.instructions > 20_000);
      const counts = firmware.elf!.symbol('exceptions')!.address;
      assert.ok(
        [4, 8, 12].every((offset) => reference.memory.peekWord(counts + offset) !== 0),
        'all three timers interrupted',
      );

      for (const [engine, longest] of [
        ['jit', LIMIT],
        [{ ...EAGER_JIT, hot: 4 }, 100_000],
        [CRAMPED, 5000],
        ['interpreter', 300],
      ] as const) {
        const machine = start(engine);
        runInPieces(machine, LIMIT, () => random.between(1, longest));
        assert.deepEqual(fingerprint(machine), expected);
      }

      const rewound = start({ ...EAGER_JIT, hot: 4 });
      rewound.run(random.between(1, LIMIT / 2));
      const snapshot = rewound.save();
      rewound.run(LIMIT);
      for (const machine of [rewound, start('jit')]) {
        machine.restore(snapshot);
        machine.run(LIMIT);
        assert.deepEqual(fingerprint(machine), expected);
      }
    });
  }
});

describe('the example', () => {
  it('runs alike on both engines, with inputs, however the run is cut', () => {
    const { options } = loadTarget({ firmware: EXAMPLE_ELF, config: join(EXAMPLE, 'esp32s2.json') });
    const random = new SeededRandom(1);
    const [expected, ...others] = (['interpreter', 'jit', EAGER_JIT] as const).map((engine, index) => {
      const session = new Session({ ...options, rom: undefined, engine });
      const { machine } = session;
      for (let step = 1; step <= 8; step++) {
        runInPieces(machine, fromSeconds(step / 4), () => (index === 0 ? Infinity : random.between(1, 3_000_000)));
        machine.input({ kind: 'button', id: 'button', pressed: step % 2 === 1 });
        session.type(`line ${step}\r`);
      }
      return { output: session.output, ...fingerprint(machine) };
    });
    assert.match(expected.output, /line 7/);
    assert.deepEqual(others, [expected, expected]);
  });
});

describe('compiled code', () => {
  /** Counts in a3, and keeps putting a constant in a2. */
  const loop = (constant: number) => `movi a2, ${constant}; addi a3, a3, 1; j -6`;
  const warmedUp = (program: string, values = {}) => new CpuBench(program, values, { engine: EAGER_JIT }).run(1000);
  const DATA_ALIAS = START - 0x70000;

  it('follows a store through the data alias of its memory', () => {
    const cpu = warmedUp('movi a2, 1; addi a3, a3, 1; blt a3, a6, -6; s8i a5, a4, 2; j -12', {
      4: DATA_ALIAS,
      5: 2,
      6: 500,
    });
    assert.equal(cpu.a(2), 1);
    assert.equal(cpu.run(1000).a(2), 2);
  });

  it('follows a change to a literal', () => {
    const cpu = warmedUp('l32r a2, -4; addi a3, a3, 1; j -6');
    cpu.write(START - 4, 77);
    assert.equal(cpu.run().a(2), 77);
  });

  it('follows DMA', () => {
    const cpu = warmedUp(loop(1));
    new DmaPort(new Simulation(), cpu.machine.bus).write(DATA_ALIAS, code('movi a2, 2'));
    assert.equal(cpu.run().a(2), 2);
  });

  it('follows a restore', () => {
    const cpu = warmedUp(loop(1));
    const snapshot = cpu.machine.save();
    cpu.place(START, 'movi a2, 2');
    assert.equal(cpu.run().a(2), 2);
    cpu.machine.restore(snapshot);
    assert.equal(cpu.run().a(2), 1);
  });

  describe('in flash', () => {
    const [ICACHE_CTRL, MMU_ENTRY, FLASH_PAGE] = [0x61800040, 0x61801000 + 8 * 4, 1 << 15];
    function runFromFlash() {
      const cpu = new CpuBench('jx a4', { 4: 0x40080000 }, { engine: EAGER_JIT });
      cpu.machine.flash.load(0x10000, code(loop(3)));
      cpu.machine.flash.load(0x20000, code(loop(4)));
      cpu.write(MMU_ENTRY, FLASH_PAGE | 1);
      cpu.write(0x61800044, 0);
      cpu.write(ICACHE_CTRL, 1);
      assert.equal(cpu.run(1000).a(2), 3);
      return cpu;
    }

    it('follows the MMU', () => {
      const cpu = runFromFlash();
      cpu.write(MMU_ENTRY, FLASH_PAGE | 2);
      assert.equal(cpu.run().a(2), 4);
    });

    it('follows programming through SPI1', () => {
      const cpu = runFromFlash();
      cpu.write(0x3f402000, 1 << 30);
      cpu.run();
      cpu.write(0x3f402058, 0x01);
      cpu.write(0x3f402004, (1 << 24) | 0x10002);
      cpu.write(0x3f402000, 1 << 25);
      assert.equal(cpu.run(1000).a(2), 1);
    });

    it('stops when the cache is turned off', () => {
      const cpu = runFromFlash();
      cpu.write(ICACHE_CTRL, 0);
      assert.deepEqual([cpu.run().vector, cpu.special('EXCCAUSE'), cpu.findings], [0x340, 0, ['cache-fault']]);
    });
  });

  it('stops at a breakpoint that is added later, each time round, and runs on once it is removed', () => {
    const cpu = warmedUp(loop(1));
    const { machine } = cpu;
    machine.cpu.breakpoints.set([START + 3]);
    assert.equal(machine.run(Infinity), 'breakpoint');
    const count = cpu.a(3);
    assert.deepEqual([machine.run(Infinity), cpu.registers.pc, cpu.a(3)], ['breakpoint', START + 3, count + 1]);
    machine.cpu.breakpoints.set([]);
    assert.equal(cpu.run(300).a(3), count + 101);
  });

  describe('that waits in a loop', () => {
    const RTCCALICFG = 0x3f41f068;
    const cases: [what: string, program: string, values: Record<number, number>][] = [
      [
        'for a register',
        's32i a3, a2, 0; l32i a4, a2, 0; s32i a2, a5, 0; bbci a4, 15, -6; rsr.ccount a6',
        { 2: RTCCALICFG, 3: 0x80400000, 5: DATA },
      ],
      [
        'for a register, counting its turns',
        's32i a3, a2, 0; l32i a4, a2, 0; addi a7, a7, 1; bbci a4, 15, -6',
        { 2: RTCCALICFG, 3: 0x80400000 },
      ],
      ['on memory', 'l32i a4, a2, 0; beqz a4, -3', { 2: DATA }],
      ['on a register that reading changes', 'l32i a4, a2, 0; movi a4, 0; j -6', { 2: 0x60035110 }],
      ['counting in memory', 'l32i a4, a2, 0; addi a4, a4, 1; s32i a4, a2, 0; movi a4, 0; j -12', { 2: DATA }],
      ['for the cycle count', 'rsr.ccount a4; saltu a4, a4, a2; bnez a4, -6; rsr.ccount a6', { 2: 50_000 }],
    ];
    for (const [what, program, values] of cases) {
      it(`${what} ends as the interpreter does`, () => {
        const [expected, actual] = (['interpreter', EAGER_JIT] as const).map((engine) =>
          fingerprint(new CpuBench(program, values, { engine }).run(80_001).machine),
        );
        assert.deepEqual(actual, expected);
      });
    }
  });
});
