import { ANALOG_BLOCKS, ANALOG_I2C, ANALOG_SETTINGS, type ANALOG_I2C_REGISTERS } from '../chip/registers/analog-i2c';
import type { WriteHandlers } from '../core/peripheral';
import type { Simulation } from '../core/simulation';
import type { AnalogSettings } from './analog-settings';
import type { ClockTree } from './clock-tree';
import { PartlyKnown } from './radio/partly-known';
import { probeCode } from './radio/probe';

const { ULP, RFPLL, BBPLL, APLL } = ANALOG_BLOCKS;

const at = (block: number, register: number): number => (block << 8) | register;

/** Status bits of calibrations, which succeed at once. */
const STATUS: Readonly<Record<number, { readonly mask: number; readonly value: number }>> = {
  // The band gap's O_DONE_FLAG and BG_O_DONE_FLAG.
  [at(ULP, 3)]: { mask: 0x09, value: 0x09 },
  // The radio's synthesiser has ended its calibration.
  [at(RFPLL, 7)]: { mask: 0x02, value: 0x02 },
  // OR_CAL_CAP: 0 means that the PLL has locked.
  [at(BBPLL, 8)]: { mask: 0x0f, value: 0 },
  // OR_CAL_END, with neither underflow nor overflow.
  [at(APLL, 3)]: { mask: 0xe0, value: 0x80 },
};

/** The serial bus to the analog blocks, and their registers. Those of the audio PLL set its frequency. */
export class AnalogI2c extends PartlyKnown<typeof ANALOG_I2C_REGISTERS> implements AnalogSettings {
  private readonly state = this.keep({ bytes: {} as Record<number, number> });
  private readonly listeners: (() => void)[] = [];

  protected override readonly onWrite: WriteHandlers<typeof ANALOG_I2C_REGISTERS> = {
    HOSTn_CTRL: ({ index }) => this.transfer(index),
  };

  protected override readonly live = {
    TX_OFFSET: { DONE: () => this.regs.TX_OFFSET.START },
    PROBEn_DATA: { CODE: () => probeCode(this, this.supplyVolts()) },
    CHANNEL_CTRL: { DONE: () => this.regs.CHANNEL_CTRL.START },
  };

  constructor(
    sim: Simulation,
    private readonly clocks: ClockTree,
    private readonly supplyVolts: () => number,
  ) {
    super(ANALOG_I2C, sim);
  }

  value(name: keyof typeof ANALOG_SETTINGS): number {
    const [block, register, high, low] = ANALOG_SETTINGS[name];
    return (this.byteAt(at(block, register)) & ((2 << high) - 1)) >> low;
  }

  /** Called after each write to an analog register. */
  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  protected override onReset(): void {
    this.tuneApll();
  }

  private transfer(host: number): void {
    const control = this.regs.HOSTn_CTRL[host];
    const address = at(control.BLOCK, control.REGISTER);
    if (!control.WRITE) {
      control.DATA = this.byteAt(address);
      return;
    }
    this.state.bytes[address] = control.DATA;
    if (control.BLOCK === APLL) this.tuneApll();
    for (const listener of this.listeners) listener();
  }

  private byteAt(address: number): number {
    const { mask, value } = STATUS[address] ?? { mask: 0, value: 0 };
    return ((this.state.bytes[address] ?? 0) & ~mask) | value;
  }

  private tuneApll(): void {
    const apll = {
      sdm0: this.value('APLL_DSDM0'),
      sdm1: this.value('APLL_DSDM1'),
      sdm2: this.value('APLL_DSDM2'),
      odiv: this.value('APLL_OUTPUT_DIV'),
    };
    this.clocks.configure({ apll });
  }
}
