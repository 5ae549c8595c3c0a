import assert from 'node:assert/strict';
import { viewInterrupts } from '../../../debug-adapter/views/interrupts';
import { recorderOf } from '../../../debug-adapter/views/recorder';
import { CpuBench, VECBASE } from '../../support/cpu-bench';
import { AS_GPIO, GPIO, INPUT, muxOf, pinOf, PULL_UP } from '../../support/pin-bench';

const mapOf = (source: number) => 0x3f4c2000 + 4 * source;
const [GPIO_SOURCE, GPIO_NMI_SOURCE, TIMER_LEVEL_SOURCE, TIMER_EDGE_SOURCE, LEDC_SOURCE] = [23, 24, 15, 62, 45];
const PS = 230;
const [FALLING_EDGE, TO_CPU, TO_NMI] = [2 << 7, 1 << 13, 2 << 13];
const TICKS_PER_MICROSECOND = 960;

/** A program that sets INTENABLE and PS, with GPIO4's falling edge on line 2. Each argument can break one gate. */
function pressButton({
  pin = FALLING_EDGE | TO_CPU,
  line = 2,
  enable = 1 << 2,
  level = 0,
  source = GPIO_SOURCE,
  mux = INPUT,
  before = (_: CpuBench) => {},
} = {}) {
  const chip = new CpuBench(`wsr.intenable 2; wsr.ps 3`, { 2: enable, 3: 0x40020 | level });
  recorderOf(chip.machine);
  chip.write(muxOf(4), AS_GPIO | mux | PULL_UP);
  chip.write(pinOf(4), pin);
  chip.write(mapOf(source), line);
  before(chip);
  chip.run();
  chip.machine.input({ kind: 'pin', pin: 4, level: 0 });
  return chip.run();
}

function look(chip: CpuBench, name = 'GPIO_INTERRUPT_PRO') {
  const view = viewInterrupts(chip.machine, { source: name });
  const broken = view.selected!.steps.find(({ status }) => status === 'blocked');
  return { ...view.sources.find((source) => source.name === name)!, view, why: broken?.text ?? '' };
}

describe('the interrupt view', () => {
  it('finds no break on a way that works, and shows the handler running', () => {
    const chip = pressButton();
    assert.equal(chip.vector, 0x340);
    const { blockedAt, raised, taken, isInService, isRaw, isUsed, view } = look(chip);
    assert.deepEqual([blockedAt, raised, taken, isInService, isRaw, isUsed], [undefined, 1, 1, true, true, true]);
    assert.deepEqual(view.lines[2], { isEnabled: true, isPending: true, isInService: true });
  });

  const breaks = [
    ['Peripheral enable', { pin: FALLING_EDGE }, /No event is enabled.*Raised but not enabled: GPIO4/],
    ['Peripheral enable', { mux: 0 }, /input of GPIO4 does not reach GPIO/],
    ['Mapping', { line: 16 }, /PRO_GPIO_INTERRUPT_PRO_MAP is 16.*disconnected/],
    ['INTENABLE', { enable: 1 << 3 }, /Bit 2 .* is clear/],
    ['Current level', { level: 1 }, /at level 1, which masks level 1/],
    ['Current level', { level: 0x10, line: 23, enable: 1 << 23 }, /at level 3, which masks level 3/],
    ['Mapping', { line: 6, enable: 0, level: 5 }, /is 6/],
  ] as const;
  for (const [gate, options, text] of breaks) {
    it(`names "${gate}" for ${JSON.stringify(options)}`, () => {
      const chip = pressButton(options);
      assert.ok(chip.vector > 0x400, 'the CPU did not take it');
      const { blockedAt, why, taken, isUsed } = look(chip);
      assert.deepEqual([blockedAt, taken, isUsed], [gate, 0, true]);
      assert.match(why, text);
    });
  }

  it('names the NMI mask, the only gate in the CPU that stops the NMI', () => {
    const nmi = { pin: FALLING_EDGE | TO_NMI, source: GPIO_NMI_SOURCE, line: 14, enable: 0, level: 15 };
    const masked = look(
      pressButton({ ...nmi, before: (chip) => chip.setBits(0x3f4c2188, 1 << 1) }),
      'GPIO_INTERRUPT_PRO_NMI',
    );
    assert.deepEqual([masked.blockedAt, masked.taken], ['NMI mask', 0]);
    const open = look(pressButton(nmi), 'GPIO_INTERRUPT_PRO_NMI');
    assert.deepEqual([open.blockedAt, open.taken, open.view.lines[14].isPending], [undefined, 1, false]);
  });

  it("knows a gated block, the timers' own enable bits, and a pulse on a level line", () => {
    const chip = new CpuBench(`wsr.intenable 2`, { 2: 1 << 2 }).run();
    for (const source of [TIMER_LEVEL_SOURCE, TIMER_EDGE_SOURCE, LEDC_SOURCE]) chip.write(mapOf(source), 2);
    assert.match(look(chip, 'LEDC_INT').why, /clock gated. Set LEDC_CLK_EN/);
    assert.match(look(chip, 'TG_T0_LEVEL_INT').why, /TIMG0.T0CONFIG.LEVEL_INT_EN/);
    chip.setBits(0x3f41f000, (1 << 11) | (1 << 12));
    assert.equal(look(chip, 'TG_T0_LEVEL_INT').blockedAt, undefined);
    assert.match(look(chip, 'TG_T0_EDGE_INT').why, /misses this source's pulse/);
  });

  it('times the wait behind a masked level, and sees the handler end', () => {
    const chip = pressButton({ level: 1 });
    chip.run(700);
    chip.registers.sr[PS] = 0x40020;
    chip.run();
    // 100 and 700 cycles at 80 MHz.
    assert.equal(look(chip).worstLatency, 10 * TICKS_PER_MICROSECOND);
    chip.write(GPIO + 0x4c, 1 << 4);
    // The handler returns into a critical section, which is at its level or above but is not the handler.
    chip.place(VECBASE + 0x340, 'rfe');
    chip.place(chip.special('EPC1'), 'rsil a2, 3; j 0');
    assert.equal(look(chip.run()).view.cpuLevel, 3);
    assert.deepEqual([look(chip).isInService, look(chip).view.lines[2].isInService], [false, false]);
  });

  it('does not count a request that was withdrawn, but does count a latched edge', () => {
    for (const [line, taken] of [
      [2, 0],
      [10, 1],
    ]) {
      const chip = pressButton({ level: 1, line, enable: 1 << line });
      chip.write(GPIO + 0x4c, 1 << 4);
      chip.registers.sr[PS] = 0x40020;
      assert.deepEqual([look(chip.run()).raised, look(chip).taken], [1, taken]);
    }
  });

  it("counts the CPU's own software interrupt, and records its line to the cycle", () => {
    const chip = new CpuBench(`wsr.intset 2; nop; nop; wsr.intclear 2; wsr.intenable 2; wsr.intset 2`, {
      2: 1 << 7,
    });
    const trace = recorderOf(chip.machine).trace('INT7');
    const { raised, taken } = look(chip.run(), 'SOFTWARE_7');
    assert.deepEqual([raised, taken], [2, 1]);
    const [up, down] = trace.times.slice(-3);
    assert.equal(down - up, 3 * 12);
  });

  it('folds every source away at reset', () => {
    const { sources } = viewInterrupts(new CpuBench('nop').machine, {});
    assert.equal(sources.length, 95 + 6);
    assert.deepEqual(
      sources.filter(({ isUsed }) => isUsed).map(({ name }) => name),
      [],
    );
  });
});
