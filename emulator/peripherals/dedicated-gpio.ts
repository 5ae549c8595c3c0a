import { DEDICATED_GPIO, DEDICATED_GPIO_REGISTERS } from '../chip/registers/dedicated-gpio';
import { INT_TYPES } from '../chip/registers/gpio';
import { Peripheral, type WriteHandlers } from '../core/peripheral';
import type { LiveFields } from '../core/register-view';
import type { Simulation } from '../core/simulation';
import type { InterruptLine, Wire } from '../core/wire';
import { forEachBit, InputBank } from './gpio/input-bank';

export interface DedicatedGpioPorts {
  readonly inputs: readonly Wire[];
  readonly outputs: readonly Wire[];
  readonly interrupt: InterruptLine;
}

const ALL = 0xff;
const { SET, CLEAR, INVERT } = DEDICATED_GPIO_REGISTERS.OUT_IDV.fields.CHn.values;
const { OFF, LOW_LEVEL, HIGH_LEVEL, FALLING_EDGE, RISING_EDGE, ANY_EDGE } = INT_TYPES;
/** GPIO's trigger for each mode of this block. */
const TRIGGERS = [OFF, OFF, LOW_LEVEL, HIGH_LEVEL, FALLING_EDGE, RISING_EDGE, ANY_EDGE, ANY_EDGE];

/** Eight outputs and eight inputs of the GPIO matrix that the CPU reaches with its own instructions, or by registers. */
export class DedicatedGpio extends Peripheral<typeof DEDICATED_GPIO_REGISTERS> {
  private readonly state = this.keep({ fromRegisters: 0 });
  /** The CPU's register outlasts a reset of this block. */
  private readonly outside = this.sim.keep({ fromCpu: 0 });
  private readonly inputs: InputBank;

  protected override readonly live: LiveFields<typeof DEDICATED_GPIO_REGISTERS> = {
    IN_SCAN: { IN_STATUS: () => this.inputs.levels },
  };

  protected override readonly onWrite: WriteHandlers<typeof DEDICATED_GPIO_REGISTERS> = {
    OUT_DRT: () => this.change(ALL, this.regs.OUT_DRT.VALUE),
    OUT_MSK: () => this.change(this.regs.OUT_MSK.OUT_MSK, this.regs.OUT_MSK.OUT_VALUE),
    OUT_IDV: () => {
      let bits = this.state.fromRegisters;
      this.regs.OUT_IDV.CHn.forEach((action, channel) => {
        if (action === SET) bits |= 1 << channel;
        else if (action === CLEAR) bits &= ~(1 << channel);
        else if (action === INVERT) bits ^= 1 << channel;
      });
      this.change(ALL, bits);
    },
    OUT_CPU: () => this.drive(),
    INTR_RCGN: () => this.inputs.rearm(ALL),
    INTR_CLR: () => this.inputs.rearm(ALL),
  };

  constructor(
    sim: Simulation,
    private readonly ports: DedicatedGpioPorts,
  ) {
    super(DEDICATED_GPIO, sim);
    const { INTR_RAW, INTR_RCGN } = this.regs;
    this.inputs = new InputBank(this.host, {
      wires: ports.inputs,
      triggerType: (channel) => TRIGGERS[INTR_RCGN.INTR_MODE_CHn[channel]],
      status: () => INTR_RAW.word,
      setStatus: (bits) => (INTR_RAW.word = bits),
    });
  }

  /** For the CPU: its GPIO_OUT register has a new value. */
  writeFromCpu(bits: number): void {
    this.outside.fromCpu = bits;
    this.drive();
  }

  readForCpu(): number {
    return this.clocked && !this.heldInReset ? this.inputs.levels : 0;
  }

  protected override onReset(): void {
    this.drive(ALL);
    this.inputs.rearm(ALL);
  }

  protected override update(): void {
    this.ports.interrupt.set(this.regs.INTR_ST.word !== 0);
  }

  private change(mask: number, bits: number): void {
    this.state.fromRegisters = (this.state.fromRegisters & ~mask) | (bits & mask);
    this.drive();
  }

  private drive(alsoUnchanged = 0): void {
    const { OUT_CPU, OUT_SCAN } = this.regs;
    const bits = (this.outside.fromCpu & OUT_CPU.SEL) | (this.state.fromRegisters & ~OUT_CPU.SEL);
    const changed = (bits ^ OUT_SCAN.OUT_STATUS) | alsoUnchanged;
    OUT_SCAN.OUT_STATUS = bits;
    forEachBit(changed, (channel) => this.ports.outputs[channel].set((bits >> channel) & 1));
  }
}
