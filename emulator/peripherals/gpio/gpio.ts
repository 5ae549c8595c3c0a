import { GPIO, GPIO_REGISTERS } from '../../chip/registers/gpio';
import { Peripheral, type PerRegister, type Write, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields, RegisterViews, WordCell } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import { forEachBit, InputBank } from './input-bank';
import type { Pad } from './pad';

type Registers = typeof GPIO_REGISTERS;

/** How the three pin blocks tell the router what to look at again. */
export interface RoutingChanges {
  /** Only the pad's bit in an OUT or ENABLE register. */
  outputChanged(pad: number): void;
  padChanged(pad: number): void;
  inputsChanged(): void;
}

export interface GpioPorts {
  /** By number, with gaps. */
  readonly pads: readonly (Pad | undefined)[];
  readonly changes: RoutingChanges;
  readonly interrupt: InterruptLine;
  readonly nmi: InterruptLine;
  strapping(): number;
  /** Firmware has read IN or IN1. */
  inputsRead(bank: number): void;
}

export const BANK_SIZE = 32;
const BANKS = [0, 1];
const { CPU, NMI } = GPIO_REGISTERS.PINn.fields.INT_ENA.values;

/** The registers of the GPIO matrix, with plain input, output and the pin interrupts. */
export class Gpio extends Peripheral<Registers> {
  private readonly status = [this.regs.STATUS, this.regs.STATUS1];
  /** INT_ENA of all pads, as a word for each bank. */
  private readonly enabled = this.keep({ interrupt: [0, 0], nmi: [0, 0] });
  private readonly banks: readonly InputBank[];

  protected override readonly onWrite: WriteHandlers<Registers> = {
    OUT: this.drivesChangedBits(0, this.regs.OUT),
    OUT1: this.drivesChangedBits(1, this.regs.OUT1),
    ENABLE: this.drivesChangedBits(0, this.regs.ENABLE),
    ENABLE1: this.drivesChangedBits(1, this.regs.ENABLE1),
    STATUS: ({ previous }) => this.banks[0].rearm(previous.word ^ this.regs.STATUS.word),
    STATUS1: ({ previous }) => this.banks[1].rearm(previous.word ^ this.regs.STATUS1.word),
    PINn: ({ index }) => this.configurePin(index),
    FUNCn_IN_SEL_CFG: () => this.ports.changes.inputsChanged(),
    FUNCn_OUT_SEL_CFG: ({ index }) => this.ports.changes.padChanged(index),
  };

  protected override readonly checkRead: PerRegister<Registers, void> = {
    IN: () => this.ports.inputsRead(0),
    IN1: () => this.ports.inputsRead(1),
  };

  protected override readonly live: LiveFields<Registers> = {
    STRAP: { STRAPPING: () => this.ports.strapping() },
    IN: { DATA: () => this.banks[0].levels },
    IN1: { DATA: () => this.banks[1].levels },
    PCPU_INT: { PROCPU_INT: () => this.pending(0, this.enabled.interrupt) },
    PCPU_INT1: { PROCPU_INT: () => this.pending(1, this.enabled.interrupt) },
    PCPU_NMI_INT: { PROCPU_NMI_INT: () => this.pending(0, this.enabled.nmi) },
    PCPU_NMI_INT1: { PROCPU_NMI_INT: () => this.pending(1, this.enabled.nmi) },
    STATUS_NEXT: { INTERRUPT_NEXT: () => this.banks[0].conditions },
    STATUS_NEXT1: { INTERRUPT_NEXT: () => this.banks[1].conditions },
  };

  constructor(
    sim: Simulation,
    private readonly ports: GpioPorts,
  ) {
    super(GPIO, sim);
    this.banks = BANKS.map((bank) => {
      const first = bank * BANK_SIZE;
      return new InputBank(this.host, {
        wires: ports.pads.slice(first, first + BANK_SIZE).map((pad) => pad?.input),
        triggerType: (bit) => this.regs.PINn[first + bit].INT_TYPE,
        status: () => this.status[bank].INTERRUPT,
        setStatus: (bits) => (this.status[bank].INTERRUPT = bits),
      });
    });
  }

  get settings(): RegisterViews<Registers> {
    return this.regs;
  }

  outputLevel(pad: number): number {
    return bitOf(pad, this.regs.OUT, this.regs.OUT1);
  }

  outputEnable(pad: number): number {
    return bitOf(pad, this.regs.ENABLE, this.regs.ENABLE1);
  }

  protected override onReset(): void {
    for (const bank of this.banks) bank.rearm(-1);
  }

  protected override update(): void {
    const { interrupt, nmi } = this.enabled;
    this.ports.interrupt.set((this.pending(0, interrupt) | this.pending(1, interrupt)) !== 0);
    this.ports.nmi.set((this.pending(0, nmi) | this.pending(1, nmi)) !== 0);
  }

  private pending(bank: number, enabled: readonly number[]): number {
    return this.status[bank].word & enabled[bank];
  }

  private drivesChangedBits(bank: number, register: WordCell): (write: Write<WordCell>) => void {
    const drive = (bit: number): void => this.ports.changes.outputChanged(bank * BANK_SIZE + bit);
    return ({ previous }) => forEachBit(previous.word ^ register.word, drive);
  }

  private configurePin(pad: number): void {
    const bank = Math.floor(pad / BANK_SIZE);
    const mask = 1 << (pad % BANK_SIZE);
    const { interrupt, nmi } = this.enabled;
    const { INT_ENA } = this.regs.PINn[pad];
    interrupt[bank] = INT_ENA & CPU ? interrupt[bank] | mask : interrupt[bank] & ~mask;
    nmi[bank] = INT_ENA & NMI ? nmi[bank] | mask : nmi[bank] & ~mask;
    this.ports.changes.padChanged(pad);
    this.banks[bank].rearm(mask);
  }
}

const bitOf = (pad: number, low: WordCell, high: WordCell): number =>
  ((pad < BANK_SIZE ? low : high).word >>> (pad % BANK_SIZE)) & 1;
