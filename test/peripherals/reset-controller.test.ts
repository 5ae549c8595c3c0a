import assert from 'node:assert/strict';
import { BenchChip } from '../support/bench-chip';

const [OPTIONS0, ANA_CONF, RESET_STATE, INT_RAW, STORE0, SWD_CONF, BROWN_OUT] = [
  0, 0x34, 0x38, 0x44, 0x50, 0xb0, 0xe4,
].map((offset) => 0x3f408000 + offset);
/** A register of the digital core, one of the RTC, and a word in each RAM. */
const MARKS = [0x3f423008, STORE0, 0x3ffc0000, 0x3ff9e000, 0x50000000];
const SURVIVORS = { cpu: [1, 1, 1, 1, 1], core: [0, 1, 1, 1, 1], system: [0, 0, 1, 1, 1], chip: [0, 0, 0, 0, 0] };

describe('Resets', () => {
  let chip: BenchChip;
  beforeEach(() => void (chip = new BenchChip()));

  const mainWatchdog = (base: number, action: number) => () => {
    chip.write(base + 0x50, 100);
    chip.write(base + 0x48, (1 << 31) | (action << 29) | (1 << 13));
  };
  const rtcWatchdog = (action: number) => () => {
    chip.write(0x3f408098, 10);
    chip.write(0x3f408094, (1 << 31) | (action << 28) | (1 << 11));
  };
  const brownOut = (select: number) => () => {
    chip.write(BROWN_OUT, (1 << 30) | (select << 27) | (1 << 26));
    chip.machine.input({ kind: 'supply', volts: 2 });
  };

  const causes: [string, number, keyof typeof SURVIVORS, () => void][] = [
    ['a brown-out of the chip', 0x01, 'chip', brownOut(0)],
    ['software, of the core', 0x03, 'core', () => chip.setBits(OPTIONS0, 1 << 31)],
    ['MWDT0, of the core', 0x07, 'core', mainWatchdog(0x3f41f000, 3)],
    ['MWDT1, of the core', 0x08, 'core', mainWatchdog(0x3f420000, 3)],
    ['RWDT, of the core', 0x09, 'core', rtcWatchdog(3)],
    ['MWDT0, of the CPU', 0x0b, 'cpu', mainWatchdog(0x3f41f000, 2)],
    ['software, of the CPU', 0x0c, 'cpu', () => chip.setBits(OPTIONS0, 1 << 5)],
    ['RWDT, of the CPU', 0x0d, 'cpu', rtcWatchdog(2)],
    ['a brown-out of the system', 0x0f, 'system', brownOut(1)],
    ['RWDT, of the system', 0x10, 'system', rtcWatchdog(4)],
    ['MWDT1, of the CPU', 0x11, 'cpu', mainWatchdog(0x3f420000, 2)],
    ['the super watchdog', 0x12, 'chip', () => (chip.write(SWD_CONF, 0), chip.advance(999_500))],
    ['a clock glitch', 0x13, 'system', () => (chip.setBits(ANA_CONF, 1 << 20), chip.machine.rtc.injectClockGlitch())],
    ['an eFuse error', 0x14, 'core', () => chip.machine.rtc.injectEfuseError()],
  ];
  for (const [name, code, scope, provoke] of causes) {
    it(`by ${name}: code ${code}, ${scope} scope`, () => {
      const pcs: number[] = [];
      chip.machine.onReset(() => pcs.push(chip.machine.cpu.core.registers.pc));
      for (const address of MARKS) chip.write(address, 1);
      provoke();
      chip.advance(1000);
      assert.deepEqual([chip.bits(RESET_STATE, 5, 0), pcs], [code, [0x40000400]]);
      assert.deepEqual(
        MARKS.map((address) => chip.read(address)),
        SURVIVORS[scope],
      );
      assert.equal(chip.machine.clocks.cpu.hz, scope === 'cpu' ? 80e6 : 20e6);
      assert.equal(chip.findings.includes('watchdog-reset'), /WDT|watchdog/.test(name));
    });
  }

  it('gives code 1 at power-on', () => assert.equal(chip.bits(RESET_STATE, 5, 0), 1));

  it('only flags a glitch or a brown-out whose reset is not enabled', () => {
    chip.write(STORE0, 1);
    chip.write(BROWN_OUT, 1 << 30);
    chip.machine.input({ kind: 'supply', volts: 2 });
    chip.machine.rtc.injectClockGlitch();
    chip.advance(10);
    assert.deepEqual(
      [chip.read(INT_RAW), chip.bits(BROWN_OUT, 31, 31), chip.read(STORE0)],
      [(1 << 19) | (1 << 9), 1, 1],
    );
  });

  it('clears the permission locks on a CPU reset', () => {
    chip.write(0x3f4c10d4, 1);
    chip.setBits(OPTIONS0, 1 << 5);
    chip.advance(1);
    assert.equal(chip.read(0x3f4c10d4), 0);
  });
});
