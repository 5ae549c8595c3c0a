import { ANALOG_I2C, ANALOG_I2C_REGISTERS } from '../chip/registers/analog-i2c';
import { Peripheral, type WriteHandlers } from '../core/peripheral';
import type { Simulation } from '../core/simulation';
import type { ClockTree } from './clock-tree';

const { ULP, BBPLL, APLL } = ANALOG_I2C_REGISTERS.HOSTn_CTRL.fields.BLOCK.values;

const at = (block: number, register: number): number => (block << 8) | register;

/** Status bits of calibrations, which succeed at once. */
const STATUS: Readonly<Record<number, { readonly mask: number; readonly value: number }>> = {
  // The band gap's O_DONE_FLAG and BG_O_DONE_FLAG.
  [at(ULP, 3)]: { mask: 0x09, value: 0x09 },
  // OR_CAL_CAP: 0 means that the PLL has locked.
  [at(BBPLL, 8)]: { mask: 0x0f, value: 0 },
  // OR_CAL_END, with neither underflow nor overflow.
  [at(APLL, 3)]: { mask: 0xe0, value: 0x80 },
};

const APLL_OUTPUT_DIV = at(APLL, 4);
const APLL_DSDM2 = at(APLL, 7);
const APLL_DSDM1 = at(APLL, 8);
const APLL_DSDM0 = at(APLL, 9);

/** The serial bus to the analog blocks, and their registers. Those of the audio PLL set its frequency. */
export class AnalogI2c extends Peripheral<typeof ANALOG_I2C_REGISTERS> {
  private readonly state = this.keep({ bytes: {} as Record<number, number> });

  protected override readonly onWrite: WriteHandlers<typeof ANALOG_I2C_REGISTERS> = {
    HOSTn_CTRL: ({ index }) => this.transfer(index),
  };

  constructor(
    sim: Simulation,
    private readonly clocks: ClockTree,
  ) {
    super(ANALOG_I2C, sim);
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
  }

  private byteAt(address: number): number {
    const { mask, value } = STATUS[address] ?? { mask: 0, value: 0 };
    return ((this.state.bytes[address] ?? 0) & ~mask) | value;
  }

  private tuneApll(): void {
    const apll = {
      sdm0: this.byteAt(APLL_DSDM0),
      sdm1: this.byteAt(APLL_DSDM1),
      sdm2: this.byteAt(APLL_DSDM2) & 0x3f,
      odiv: this.byteAt(APLL_OUTPUT_DIV) & 0x1f,
    };
    this.clocks.configure({ apll });
  }
}
