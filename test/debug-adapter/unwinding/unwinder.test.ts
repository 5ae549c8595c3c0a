import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describeInnermost } from '../../../debug-adapter/inspection/stop-view';
import { buildProgram, FEATURES } from '../../../scripts/xtensa-toolchain.mjs';
import { lineOf } from '../../examples/example';
import { FIRMWARE_FOLDER, scratchFile, TOOLCHAIN } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { SeededRandom } from '../../support/seeded-random';
import { Inspected, STACKS_C, stacksProgram } from './inspected';
import { checkEveryStep } from './shadow-stack';

const CALL0_PROGRAM = `
volatile int sink;
__attribute__((noinline)) void done(void) { sink = 0; }
__attribute__((noinline)) int fold(int n) {
  volatile int room[300];
  room[n] = n;
  for (int i = 0; i < n * n * 3; i++) sink += i;
  return n < 2 ? n : fold(n - 1) * 3 + (fold(n - 2) ^ room[n]);
}
void _start(void) { sink = fold(3); done(); for (;;); }
`;

describe('unwinding', () => {
  requireTools(...TOOLCHAIN);
  const until =
    (chip: Inspected, address = chip.address('done')) =>
    () =>
      chip.registers.pc === address;
  const NESTED = ['interrupt', 'interrupt, level 3', 'interrupt, level 5', 'window overflow', 'window underflow'];

  it('finds every frame and register at every instruction of three nested interrupts', () => {
    const chip = Inspected.scene('interrupts').runTo('main');
    assert.deepEqual(checkEveryStep(chip, until(chip)), NESTED);
  });

  it('labels each interrupt', () => {
    assert.match(
      Inspected.scene('interrupts').runTo('on_level_5').stack(),
      /^on_level_5 level_5 <interrupt, level 5> (descend )+on_level_3 level_3 <interrupt, level 3> (descend ){3}on_level_1 level_1 <interrupt> (descend ){11}main _start$/,
    );
  });

  it('gets through handlers with no symbols at all', () => {
    const named = Inspected.scene('interrupts').runTo('on_level_5');
    const stripped = scratchFile('stripped.elf');
    execFileSync('xtensa-lx106-elf-strip', ['-K', 'scene', '-o', stripped, stacksProgram()]);
    const chip = Inspected.scene('interrupts', stripped);
    while (chip.registers.pc !== named.registers.pc) chip.step();
    const pcs = ({ unwinder }: Inspected) => Array.from(unwinder.frames(), ({ pc }) => pc);
    assert.deepEqual(pcs(chip), pcs(named));
  });

  it('follows CALL0 code, written or compiled, from every instruction', () => {
    const output = scratchFile('call0.elf');
    buildProgram({
      sources: [scratchFile('call0.c', CALL0_PROGRAM)],
      linkerScript: 'common/ram.ld',
      output,
      flags: ['-O2'],
      features: FEATURES.filter((feature: string) => feature !== 'windowed'),
      cwd: FIRMWARE_FOLDER,
    });
    const compiled = new Inspected({ firmware: output });
    for (const chip of [Inspected.scene('call0').runTo('main'), compiled]) checkEveryStep(chip, until(chip));
    assert.equal(compiled.stack(), 'done _start');
  });

  it('finds the callers of CALL0 code that never returns', () => {
    const chip = Inspected.scene('hang');
    chip.run(0.0001);
    assert.equal(chip.stack(), 'hang_if_asked count_down without_windows main _start');
  });

  it('gets from a handler that never returns to the fault, in an inlined function', () => {
    const chip = Inspected.scene('null store').runTo('done');
    assert.equal(chip.stack(), 'done panic level_1 <exception: StoreProhibited> store crash main _start');
    const [store, crash] = chip.frames().slice(4);
    assert.deepEqual([store.line?.line, store.isInlined], [lineOf(STACKS_C, '// the store'), true]);
    assert.deepEqual([crash.line?.line, crash.isInlined], [lineOf(STACKS_C, '// the call of store'), false]);
  });

  it('hides inlined functions that a step has not entered', () => {
    const chip = Inspected.scene('null store').runTo('crash');
    while (describeInnermost(chip).name !== 'store') chip.step();
    const [top] = chip.frames(1, 1);
    assert.deepEqual([top.name, top.line?.line], ['crash', lineOf(STACKS_C, '// the call of store')]);
    assert.equal(chip.frames(1, 9)[0].name, 'crash');
  });

  it('finds who called through a null pointer', () => {
    const stack = Inspected.scene('null call').runTo('panic').stack();
    assert.equal(stack, 'panic level_1 <exception: InstFetchProhibited> 0x00000000 main _start');
  });

  it('says where each register is kept, so that an edit there reaches the frame', () => {
    const chip = Inspected.scene('interrupts').runTo('on_level_5');
    const kinds = new Set();
    for (const frame of chip.unwinder.frames()) {
      const location = frame.locationOf(3)!;
      kinds.add(location.kind);
      if (location.kind === 'memory') chip.write(location.address, frame.pc);
      else chip.machine.input({ ...location, value: frame.pc });
      assert.equal(frame.a(3), frame.pc);
    }
    assert.deepEqual([...kinds], ['address-register', 'memory']);
  });

  it('gives the stack pointer at the call as the frame address', () => {
    const chip = Inspected.scene('interrupts').runTo('descend');
    const atCall = chip.registers.a(1) >>> 0;
    assert.equal(describeInnermost(chip).cfa, atCall);
    chip.runTo('on_level_1');
    assert.equal(chip.frames().at(-3)!.cfa, atCall);
  });

  it('says so where a stack has been overwritten', () => {
    const chip = Inspected.scene('interrupts').runTo('on_level_1');
    const location = chip.frames().at(-3)!.locationOf(0)!;
    assert.ok(location.kind === 'memory');
    chip.write(location.address, 0xa5a5_a5a5);
    assert.match(chip.stack(), /<interrupt> (descend ){11}<corrupt stack>$/);
  });

  it('ends, and keeps the innermost frame, whatever is written over the stack', () => {
    const chip = Inspected.scene('interrupts').runTo('on_level_5');
    const [stackPointer, snapshot] = [chip.registers.a(1) >>> 0, chip.machine.save()];
    const words = Array.from(
      { length: 512 },
      (_, index) => chip.machine.memory.peekWord(stackPointer + index * 4) ?? 0,
    );
    const random = new SeededRandom(1);
    const index = () => random.word() % words.length;
    for (let round = 0; round < 100; round += 3) {
      chip.machine.restore(snapshot);
      for (let count = 0; count <= round; count++)
        chip.write(stackPointer + index() * 4, round % 2 ? random.word() : words[index()]);
      const frames = chip.frames();
      assert.equal(frames[0].name, 'on_level_5');
      assert.ok(frames.length < 100, chip.stack());
    }
  });
});
