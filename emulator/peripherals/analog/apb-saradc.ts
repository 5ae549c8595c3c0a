import { APB_SARADC, type APB_SARADC_REGISTERS } from '../../chip/registers/apb-saradc';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { SaradcRegisters } from './arbiter';
import { DacFeeder, type DacFeederPorts } from './dac-feeder';
import { Scanner, type ScannerPorts } from './scanner';

type Registers = typeof APB_SARADC_REGISTERS;

export interface ApbSaradcPorts extends ScannerPorts, DacFeederPorts {
  /** By CLK_SEL. */
  readonly sources: readonly (Clock | undefined)[];
  readonly interrupt: InterruptLine;
}

/** The controllers that run the ADCs and the DACs continuously. */
export class ApbSaradc extends Peripheral<Registers> {
  private readonly controllerClock = this.sim.clock();
  private readonly scanner: Scanner;
  private readonly feeder: DacFeeder;

  protected override readonly onWrite: WriteHandlers<Registers> = {
    CTRL: ({ previous }) => {
      const { START, START_FORCE } = this.regs.CTRL;
      if (START_FORCE && START > previous.START) this.scanner.trigger();
    },
    APB_ADC_CLKM_CONF: () => this.selectClock(),
    APB_DAC_CTRL: () => this.feeder.configure(),
  };

  protected override readonly live: LiveFields<Registers> = {
    FILTER_STATUS: { ADCn_FILTER_DATA: (_, unit) => this.scanner.filterOutput(unit) },
  };

  constructor(
    sim: Simulation,
    private readonly ports: ApbSaradcPorts,
  ) {
    super(APB_SARADC, sim);
    this.scanner = new Scanner(this.host, this.regs, this.controllerClock, ports);
    this.feeder = new DacFeeder(this.host, this.regs, this.controllerClock, ports);
  }

  get settings(): SaradcRegisters {
    return this.regs;
  }

  /** The gate stops only the timers. ESP-IDF sets up the arbiter and ends the entropy scan with the gate closed. */
  override setGate(clocked: boolean, heldInReset: boolean): void {
    this.controllerClock.setGated(!clocked);
    super.setGate(true, heldInReset);
  }

  protected override onReset(): void {
    this.selectClock();
    this.feeder.configure();
  }

  protected override update(): void {
    this.scanner.update();
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private selectClock(): void {
    const { CLK_SEL, CLKM_DIV_NUM, CLKM_DIV_A, CLKM_DIV_B } = this.regs.APB_ADC_CLKM_CONF;
    const fraction = CLKM_DIV_B && CLKM_DIV_A / CLKM_DIV_B;
    this.controllerClock.follow(this.ports.sources[CLK_SEL], CLKM_DIV_NUM + 1 + fraction);
  }
}
