import { RTC_PAD_COUNT } from '../../chip/pads';
import { RTC_IO, RTC_PAD_KEYS, type RTC_IO_REGISTERS } from '../../chip/registers/rtc-io';
import { Peripheral, type Write, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields, RegisterViews, WordCell } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { GpioPorts } from './gpio';
import { forEachBit, InputBank } from './input-bank';

type Registers = typeof RTC_IO_REGISTERS;

/** The always-on GPIO block, which can take GPIO0 to GPIO21 away from IO MUX. */
export class RtcIo extends Peripheral<Registers> {
  private readonly inputs: InputBank;
  private readonly listeners: ((pad: number) => void)[] = [];

  protected override readonly onWrite: WriteHandlers<Registers> = {
    ...Object.fromEntries(
      RTC_PAD_KEYS.map((key, pad) => [key, (write: Write<WordCell>) => this.padWritten(pad, write)]),
    ),
    RTC_GPIO_OUT: ({ previous }) => this.drive(previous.DATA ^ this.regs.RTC_GPIO_OUT.DATA),
    RTC_GPIO_ENABLE: ({ previous }) => this.drive(previous.ENABLE ^ this.regs.RTC_GPIO_ENABLE.ENABLE),
    RTC_GPIO_STATUS: ({ previous }) => this.inputs.rearm(previous.INT ^ this.regs.RTC_GPIO_STATUS.INT),
    RTC_GPIO_PINn: ({ index }) => {
      this.ports.changes.padChanged(index);
      this.inputs.rearm(1 << index);
    },
  };

  protected override readonly live: LiveFields<Registers> = { RTC_GPIO_IN: { NEXT: () => this.inputs.levels } };

  constructor(
    sim: Simulation,
    private readonly ports: Pick<GpioPorts, 'pads' | 'changes'>,
  ) {
    super(RTC_IO, sim);
    this.inputs = new InputBank(this.host, {
      wires: ports.pads.slice(0, RTC_PAD_COUNT).map((pad) => pad?.rtcInput),
      triggerType: (pad) => this.regs.RTC_GPIO_PINn[pad].INT_TYPE,
      status: () => this.regs.RTC_GPIO_STATUS.INT,
      setStatus: (bits) => (this.regs.RTC_GPIO_STATUS.INT = bits),
    });
  }

  get settings(): RegisterViews<Registers> {
    return this.regs;
  }

  /** For the DACs and the touch sensor, which have fields in the pads' registers. */
  onPadChange(listener: (pad: number) => void): void {
    this.listeners.push(listener);
  }

  outputLevel(pad: number): number {
    return (this.regs.RTC_GPIO_OUT.DATA >> pad) & 1;
  }

  outputEnable(pad: number): number {
    return (this.regs.RTC_GPIO_ENABLE.ENABLE >> pad) & 1;
  }

  protected override onReset(): void {
    this.inputs.rearm(-1);
    for (const listener of this.listeners) RTC_PAD_KEYS.forEach((_, pad) => listener(pad));
  }

  private padWritten(pad: number, { previous }: Write<WordCell>): void {
    if (previous.word === this.regs[RTC_PAD_KEYS[pad]].word) return;
    this.ports.changes.padChanged(pad);
    for (const listener of this.listeners) listener(pad);
  }

  private drive(pads: number): void {
    forEachBit(pads, (pad) => this.ports.changes.outputChanged(pad));
  }
}
