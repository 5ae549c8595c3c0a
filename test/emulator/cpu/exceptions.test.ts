import assert from 'node:assert/strict';
import { CpuBench, DATA, Special, START } from '../../support/cpu-bench';
import { EAGER_JIT } from '../../support/fingerprint';

// Expected values are from the Xtensa ISA and the core's configuration. The first jump gives the JIT an address to compile at.
for (const [name, engine] of [
  ['interpreter', 'interpreter'],
  ['JIT', EAGER_JIT],
] as const) {
  const run = (program: string, values = {}) => new CpuBench(`j 5; nop.n; ${program}`, values, { engine }).run();
  const FIRST = START + 5;

  describe(`exceptions, on the ${name}`, () => {
    const closeRegionZero = 'movi a5, 15; movi a6, 0; wdtlb a5, a6; witlb a5, a6';
    const cases: [what: string, program: string, a2: number, cause: number, pc: number, address?: number][] = [
      ['ILL', 'ill', 0, 0, FIRST],
      ['SYSCALL', 'syscall', 0, 1, FIRST],
      ['a fetch from data RAM', 'jx a2', DATA, 2, DATA, DATA],
      ['a byte load from instruction RAM', 'l8ui a3, a2, 1', START, 3, FIRST, START + 1],
      ['a store to ROM', 's32i a3, a2, 0', 0x3ffa0000, 3, FIRST, 0x3ffa0000],
      ['MOVSP with its caller spilled', 'movsp a1, a2', 0, 5, FIRST],
      ['a division by zero', 'quou a3, a3, a2', 0, 6, FIRST],
      ['an unaligned load from instruction RAM', 'l32i a3, a2, 0', START + 2, 9, FIRST, START + 2],
      ['a fetch from a hole', 'jx a2', 0x48000000, 14, 0x48000000, 0x48000000],
      ['a load from a hole', 'l32i a3, a2, 0', 0x30000000, 15, FIRST, 0x30000000],
      ['a fetch from a closed region', `${closeRegionZero}; jx a2`, 0, 20, 0, 0],
      ['a load from a closed region', `${closeRegionZero}; l32i a3, a2, 8`, 0, 28, FIRST + 12, 8],
      ['a store to a closed region', `${closeRegionZero}; s16i a3, a2, 4`, 0, 29, FIRST + 12, 4],
      ['RETW with no window in its address', 'movi a0, 0; retw', 0, 0, FIRST + 3],
      ['ENTRY with a high stack register', 'entry a4, 32', 0, 0, FIRST],
    ];
    for (const [what, program, a2, cause, pc, address = 0] of cases) {
      it(`raises cause ${cause} for ${what}`, () => {
        const cpu = run(program, { 2: a2 });
        assert.deepEqual(
          [cpu.vector, cpu.special('EXCCAUSE'), cpu.special('EPC1'), cpu.special('EXCVADDR'), cpu.special('PS')],
          [0x340, cause, pc, address, 0x40030],
        );
      });
    }

    it('treats options that the core lacks as illegal', () => {
      // LOOP, S32C1I, ADD.S and RSR.SCOMPARE1.
      for (const word of [0x008276, 0x00e232, 0x0a1230, 0x030c20]) {
        const cpu = new CpuBench('nop', {}, { engine });
        cpu.write(START, word);
        assert.deepEqual([cpu.run().vector, cpu.special('EXCCAUSE')], [0x340, 0]);
      }
    });

    it('uses the kernel vector with PS.UM clear, and the double vector with PS.EXCM set', () => {
      assert.equal(run('wsr.ps a2; ill', { 2: 0 }).vector, 0x300);
      const double = run('wsr.ps a2; syscall', { 2: 0x10 });
      assert.deepEqual([double.vector, double.special('DEPC'), double.special('EPC1')], [0x3c0, FIRST + 3, 0]);
    });

    it('completes unaligned accesses to data RAM, across a page too', () => {
      const cpu = run('s32i a3, a2, 0; l16ui a4, a2, 2; l32i a5, a2, 0', { 2: DATA + 0xfd, 3: 0x11223344 });
      assert.deepEqual([cpu.a(4), cpu.a(5), cpu.read(DATA + 0x100)], [0x1122, 0x11223344, 0x11]);
    });

    it('loses a store to a hole, and reports it', () => {
      const cpu = run('s32i a3, a2, 0', { 2: 0x7ff00000 });
      assert.deepEqual([cpu.registers.pc, cpu.findings], [FIRST + 3, ['write-to-nothing']]);
    });

    it('reads region attributes back', () => {
      const cpu = run('wdtlb a3, a2; rdtlb1 a4, a2; ritlb1 a5, a2; pdtlb a6, a2', { 2: 0xa0001234, 3: 15 });
      assert.deepEqual([cpu.a(4), cpu.a(5), cpu.a(6)], [0xa000000f, 0xa0000002, 0xa0000001]);
    });
  });

  describe(`instructions that QEMU's core lacks, on the ${name}`, () => {
    const VALUES = [0, 1, -1, 0x7fffffff, -0x80000000, 0x12345678, -0x1234567];
    it('agree with 64-bit arithmetic', () => {
      for (const s of VALUES) {
        for (const t of VALUES.slice(1, 6)) {
          const cpu = run('muluh a4, a2, a3; mulsh a5, a2, a3; salt a6, a2, a3; saltu a7, a2, a3; quos a8, a2, a3', {
            2: s,
            3: t,
          });
          const high = (a: number, b: number) => Number(BigInt.asUintN(32, (BigInt(a) * BigInt(b)) >> 32n));
          const quotient = Number(BigInt.asUintN(32, BigInt(s) / BigInt(t)));
          assert.deepEqual(
            [4, 5, 6, 7, 8].map((n) => cpu.a(n)),
            [high(s >>> 0, t >>> 0), high(s, t), +(s < t), +(s >>> 0 < t >>> 0), quotient],
          );
        }
      }
    });

    it('identify the core', () => {
      const cpu = run('rsr.configid0 a2; rsr.configid1 a3; rsr.prid a4');
      assert.deepEqual([cpu.a(2), cpu.a(3), cpu.a(4)], [0xc2ecfafe, 0x22075f76, 0xcdcd]);
    });

    it('keep the dedicated GPIO outputs', () => {
      const cpu = run('set_bit_gpio_out 0xf3; clr_bit_gpio_out 0x11; wr_mask_gpio_out a2, a3; rur.gpio_out a4', {
        2: 0x04,
        3: 0x06,
      });
      assert.equal(cpu.a(4), 0xe4);
    });
  });

  describe(`window exceptions, on the ${name}`, () => {
    // Frames start at positions 0 and `distance`, and the one after that at `distance + size`.
    for (const [distance, size, register, vector] of [
      [1, 1, 4, 0x000],
      [2, 2, 8, 0x080],
      [3, 3, 15, 0x100],
    ]) {
      it(`spills a frame of ${size * 4} registers that a${register} would overwrite`, () => {
        const starts = 1 | (1 << distance) | (1 << (distance + size));
        const cpu = run(`wsr.windowstart a2; movi a${distance * 4 - 1}, 1; movi a${register}, 1`, { 2: starts });
        assert.deepEqual(
          [cpu.vector, cpu.special('WINDOWBASE'), cpu.special('EPC1'), cpu.special('PS')],
          [vector, distance, FIRST + 6, 0x40030],
        );
      });

      it(`fills a frame of ${size * 4} registers on return`, () => {
        const cpu = run('retw', { 0: (size << 30) | 0x1234 });
        assert.deepEqual(
          [cpu.vector, cpu.special('WINDOWBASE'), cpu.special('EPC1')],
          [vector + 0x40, 16 - size, FIRST],
        );
      });
    }
  });

  describe(`the debug option, on the ${name}`, () => {
    const debugState = (cpu: CpuBench) => [cpu.vector, cpu.special('DEBUGCAUSE'), cpu.special('EPC6')];

    it('takes BREAK and BREAK.N at level 6, and ignores them from there up', () => {
      const cpu = run('break 1, 15');
      assert.deepEqual(
        [...debugState(cpu), cpu.special('EPS6'), cpu.special('PS')],
        [0x280, 8, FIRST, 0x40020, 0x40036],
      );
      assert.deepEqual(debugState(run('break.n 0')), [0x280, 16, FIRST]);
      assert.equal(run('rsil a2, 6; break 1, 15').registers.pc, FIRST + 6);
    });

    it('guards a range against stores with DBREAK, before the store happens', () => {
      const guard = { 2: DATA + 0x20, 3: 0x80000020, 4: DATA, 5: 7 };
      const setUp = 's32i a4, a4, 0; wsr.dbreaka1 a2; wsr.dbreakc1 a3';
      const cpu = run(`${setUp}; s32i a5, a4, 0x1c; s32i a5, a4, 0x40; l32i a6, a4, 0x20; s8i a5, a4, 0x3f`, guard);
      assert.deepEqual(debugState(cpu), [0x280, 0x104, FIRST + 18]);
      assert.deepEqual([cpu.read(DATA + 0x1c), cpu.read(DATA + 0x40), cpu.read(DATA + 0x3c)], [7, 7, 0]);
    });

    it('watches loads with DBREAK, of literals too', () => {
      assert.deepEqual(
        debugState(run('wsr.dbreaka0 a2; wsr.dbreakc0 a3; l32i a4, a2, 0', { 2: DATA + 2, 3: 0x4000003f })),
        [0x280, 4, FIRST + 6],
      );
      const literal = run('wsr.dbreaka0 a2; wsr.dbreakc0 a3; j 5; nop.n; l32r a4, -16', { 2: START, 3: 0x4000003c });
      assert.deepEqual(debugState(literal), [0x280, 4, FIRST + 11]);
    });

    it('stops at an IBREAK address', () => {
      const cpu = run('wsr.ibreaka1 a2; wsr.ibreakenable a3; nop; movi a4, 1', { 2: FIRST + 9, 3: 2 });
      assert.deepEqual([...debugState(cpu), cpu.a(4)], [0x280, 2, FIRST + 9, 0]);
    });

    it('counts instructions with ICOUNT, and stops before the one that would reach zero', () => {
      const cpu = run('wsr.icount a2; wsr.icountlevel a3; movi a4, 1; movi a4, 2; movi a4, 3', { 2: -3, 3: 1 });
      assert.deepEqual([...debugState(cpu), cpu.a(4)], [0x280, 1, FIRST + 12, 2]);
    });
  });

  describe(`interrupts, on the ${name}`, () => {
    // The manual's table of CPU interrupts.
    const LEVELS = [1, 1, 1, 1, 1, 1, 0, 0, 1, 1, 1, 0, 1, 1, 7, 0, 0, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5, 3, 4, 0, 4, 5];
    const vectorOf = (level: number) => (level === 1 ? 0x340 : 0x180 + (level - 2) * 0x40);
    const raise = (cpu: CpuBench, line: number, asserted = 1) => {
      cpu.write(0x3f4c2000 + 28 * 4, line);
      cpu.write(0x3f4c0058, asserted);
    };

    it('takes each external line at its level, unless PS.INTLEVEL is that high', () => {
      LEVELS.forEach((level, line) => {
        if (level === 0 || level === 7) return;
        const cpu = run(`wsr.intenable a2; rsil a3, ${level}`, { 2: 1 << line });
        raise(cpu, line);
        assert.equal(cpu.run().registers.pc, FIRST + 6, `line ${line}`);
        cpu.registers.sr[Special.PS]--;
        assert.equal(cpu.run().vector, vectorOf(level), `line ${line}`);
      });
    });

    it('takes the NMI whatever is masked, once for each edge', () => {
      const cpu = run('rsil a3, 15');
      raise(cpu, 14);
      assert.deepEqual([cpu.run().vector, cpu.special('EPC7'), cpu.special('INTERRUPT')], [0x2c0, FIRST + 3, 0]);
    });

    it('latches edge lines until INTCLEAR, and follows level lines', () => {
      const cpu = run('nop');
      for (const line of [10, 9]) {
        raise(cpu, line);
        raise(cpu, line, 0);
      }
      raise(cpu, 8);
      assert.equal(cpu.special('INTERRUPT'), 0x500);
      cpu.place(cpu.registers.pc, 'movi a2, -1; wsr.intclear a2; j 0');
      assert.equal(cpu.run().special('INTERRUPT'), 0x100);
    });

    it('sets only the software lines with INTSET, takes the highest first and masks up to level 3 with PS.EXCM', () => {
      const cpu = run('wsr.intset a2; wsr.intenable a2', { 2: -1 });
      assert.deepEqual(
        [cpu.special('INTERRUPT'), cpu.vector, cpu.special('EPC3'), cpu.special('PS')],
        [0x20000080, 0x1c0, FIRST + 6, 0x40033],
      );
      assert.equal(run('wsr.ps a3; wsr.intset a2; wsr.intenable a2', { 2: -1, 3: 0x10 }).registers.pc, FIRST + 9);
    });

    it('takes a waiting interrupt straight after the instruction that unmasks it, and after no other', () => {
      const EXCM = 0x10;
      const cases = [
        ['rsil a6, 2', 4, 0, true],
        ['rsil a6, 3', 4, 0, false],
        ['rsil a6, 0', EXCM, 0, false],
        ['wsr.ps a6', 4, 2, true],
        ['xsr.ps a6', 4, 2, true],
        ['wsr.ps a6', 4, EXCM, false],
        ...['rfe', 'rfwo', 'rfwu'].flatMap((name) => [
          [name, EXCM | 2, 0, true] as const,
          [name, EXCM | 3, 0, false] as const,
        ]),
      ] as const;
      const NEXT = FIRST + 18;
      for (const [instruction, ps, operand, isTaken] of cases) {
        const program = `wsr.ps a3; wsr.epc1 a4; wsr.intset a2; wsr.intenable a2; j 3; ${instruction}; addi a5, a5, 1`;
        // Line 29 is the software interrupt of level 3.
        const cpu = run(program, { 2: 1 << 29, 3: ps, 4: NEXT, 5: 0, 6: operand });
        assert.deepEqual([cpu.special('EPC3'), cpu.a(5)], isTaken ? [NEXT, 0] : [0, 1], `${instruction} from ${ps}`);
      }
    });

    it('wakes from WAITI when CCOUNT reaches CCOMPARE, retiring nothing meanwhile', () => {
      const cpu = run('wsr.ccount a2; wsr.ccompare2 a3; wsr.intenable a4; waiti 0', { 2: -1000, 3: 5000, 4: 1 << 16 });
      cpu.place(0x40028240, 'rsr.ccount a5; waiti 15');
      cpu.run(5890);
      assert.deepEqual([cpu.special('INTERRUPT') >> 16, cpu.machine.instructions], [0, 5]);
      cpu.run(100);
      // Entering the handler takes one cycle.
      assert.deepEqual([cpu.a(5), cpu.special('EPC5'), cpu.special('INTERRUPT') >> 16], [5001, FIRST + 12, 1]);
    });
  });
}
