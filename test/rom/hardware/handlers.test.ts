import assert from 'node:assert/strict';
import { code } from '../../support/encode';
import { LibraryBench } from '../library/bench';
import { image } from '../loader/images';
import { describeRom } from '../subject';

const FROM_CPU = { source: 28, register: 0x3f4c0058 };

describeRom('the vectors and XTOS', (rom) => {
  let bench: LibraryBench;
  let fibonacci: number;

  // The reset code installs the handlers of the higher levels.
  beforeEach(() => {
    bench = new LibraryBench(rom());
    bench.machine.flash.load(0x1000, image());
    bench.advance(7000);
    // a2 is n, and a3 is the function itself. It keeps a shift amount across its first call.
    const recurse = (less: number) => `addi a10, a2, ${-less}; or a11, a3, a3; callx8 a3`;
    const body = `${recurse(1)}; ssl a2; sll a4, a10; ssr a2; srl a4, a4; ${recurse(2)}; add a2, a4, a10`;
    fibonacci = bench.define(`entry a1, 32; blti a2, 2, ${3 + code(body).length}; ${body}; retw`);
  });

  it('serves timers at levels 1, 3 and 5 in the midst of a deep recursion', () => {
    const counts = bench.allocate(12);
    [6, 15, 16].forEach((interrupt, timer) => {
      // Each handler has a recursion of its own, which needs every register window.
      const handler = bench.define(`entry a1, 32; l32i a3, a2, ${4 * timer}; addi a3, a3, 1; s32i a3, a2, ${4 * timer}
        movi a10, 2; l32i a11, a2, 12; callx8 a11; ssai 7
        rsr.ccount a3; addmi a3, a3, ${1792 + 512 * timer}; wsr.ccompare${timer} a3; retw`);
      bench.poke(counts + 12, [fibonacci]);
      bench.call('ets_isr_attach', interrupt, handler, counts);
      bench.call('xthal_set_ccompare', timer, bench.call('xthal_get_ccount') + 3000);
      bench.call('ets_isr_unmask', 1 << interrupt);
    });
    assert.equal(bench.call(fibonacci, 18, fibonacci), 2584);
    for (const timer of [0, 1, 2]) assert.ok(bench.read(counts + 4 * timer) > 20, `timer ${timer}`);
  });

  it('serves a peripheral at each level, with the argument that was attached', () => {
    const served: number[] = [];
    const handler = bench.callback((argument) => (served.push(argument), bench.write(FROM_CPU.register, 0)));
    const interrupts = [2, 19, 23, 24, 26];
    for (const interrupt of interrupts) {
      bench.call('intr_matrix_set', 0, FROM_CPU.source, interrupt);
      bench.call('ets_isr_attach', interrupt, handler, 100 + interrupt);
      bench.call('ets_isr_unmask', 1 << interrupt);
      bench.write(FROM_CPU.register, 1);
      assert.equal(bench.call(fibonacci, 5, fibonacci), 5);
      bench.call('ets_isr_mask', 1 << interrupt);
    }
    assert.deepEqual(
      served,
      interrupts.map((interrupt) => 100 + interrupt),
    );
  });

  it("lets an exception's handler change a register and skip the instruction", () => {
    const skip = bench.callback((frame) => bench.poke(frame, [bench.read(frame) + 3]) ?? bench.poke(frame + 16, [77]));
    bench.call('_xtos_set_exception_handler', 6, skip);
    assert.equal(bench.call(bench.define('entry a1, 32; quou a2, a2, a3; addi a2, a2, 1; retw'), 5, 0), 78);
  });

  it('spills the windows for SYSCALL 0, and reloads them for MOVSP', () => {
    const inner = bench.define(`entry a1, 32; movi a2, 0; syscall; addi a3, a1, -16; l32i a4, a3, 8
      addi a3, a1, -64; movsp a1, a3; or a2, a4, a4; retw`);
    for (const window of [4, 8, 12]) {
      // The inner function finds its caller's a2 on the stack.
      const outer = bench.define(`entry a1, 48; or a0, a0, a0; callx${window} a3; add a2, a2, a${window + 2}; retw`);
      assert.equal(bench.call(outer, 21, inner), 42);
    }
  });
});
