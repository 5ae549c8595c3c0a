import { PCNT, type PCNT_REGISTERS } from '../../chip/registers/pcnt';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import { CounterUnit, type ChannelInputs } from './counter-unit';

export interface PcntPorts {
  readonly apb: Clock;
  readonly interrupt: InterruptLine;
  inputs(unit: number, channel: number): ChannelInputs;
}

/** Four pulse counters that share an interrupt. */
export class Pcnt extends Peripheral<typeof PCNT_REGISTERS> {
  private readonly sampling = this.clock();
  private readonly units: readonly CounterUnit[];

  protected override readonly onWrite: WriteHandlers<typeof PCNT_REGISTERS> = {
    Un_CONF0: ({ index }) => this.units[index].configure(),
    CTRL: () => this.configureUnits(),
  };

  constructor(
    sim: Simulation,
    private readonly ports: PcntPorts,
  ) {
    super(PCNT, sim);
    this.sampling.follow(ports.apb);
    this.units = this.regs.Un_CNT.map(
      (_, n) => new CounterUnit(this.host, this.regs, n, this.sampling, (channel) => ports.inputs(n, channel)),
    );
    this.sampling.onChange(() => this.configureUnits());
  }

  protected override onReset(): void {
    this.configureUnits();
  }

  protected override update(): void {
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private configureUnits(): void {
    for (const unit of this.units) unit.configure();
  }
}
