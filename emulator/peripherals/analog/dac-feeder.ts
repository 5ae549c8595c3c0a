import { DAC_PADS } from '../../chip/analog';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import { fromMicroseconds } from '../../core/time';
import type { BorrowedDma } from '../spi/borrowed-dma';
import type { SaradcRegisters } from './arbiter';
import { clamp } from './converters';
import type { Dac } from './dac';

export interface DacFeederPorts {
  readonly dma: BorrowedDma;
  readonly dac: Pick<Dac, 'play'>;
}

/** Bytes are fetched this far ahead, as a FIFO would, so that a fast signal does not take an event for each. */
const LOOK_AHEAD = fromMicroseconds(100);
const LARGEST_BATCH = 256;

/** Takes bytes from DMA and hands them to the DACs, one for each period of its timer. */
export class DacFeeder {
  private readonly state;
  private readonly refill: CycleTimer;

  constructor(
    private readonly host: PartHost,
    private readonly regs: SaradcRegisters,
    private readonly clock: Clock,
    private readonly ports: DacFeederPorts,
  ) {
    this.state = host.keep({ nextChannel: 0 });
    this.refill = host.cycleTimer(clock, () => this.playBatch());
    ports.dma.onStart(() => this.configure());
  }

  /** After a write to APB_DAC_CTRL, a reset, or the start of a list. */
  configure(): void {
    const { DAC_TIMER_EN, APB_DAC_TRANS, DAC_RESET_FIFO, APB_DAC_RST } = this.regs.APB_DAC_CTRL;
    if (APB_DAC_RST) this.state.nextChannel = 0;
    if (!DAC_TIMER_EN || !APB_DAC_TRANS || DAC_RESET_FIFO || APB_DAC_RST) this.stop();
    else if (!this.refill.armed) this.refill.afterCycles(this.cyclesPerByte);
  }

  private get cyclesPerByte(): number {
    return Math.max(1, this.regs.APB_DAC_CTRL.DAC_TIMER_TARGET);
  }

  private stop(): void {
    this.refill.cancel();
    DAC_PADS.forEach((_, channel) =>
      this.ports.dac.play(channel, { start: this.host.sim.now, interval: 1, codes: [] }),
    );
  }

  private playBatch(): void {
    const { state, ports, cyclesPerByte } = this;
    const interval = cyclesPerByte * this.clock.period;
    const bytes = [...ports.dma.fetch(clamp(Math.floor(LOOK_AHEAD / interval), 1, LARGEST_BATCH))];
    // With nothing to play, the DACs keep their codes until a list is started again.
    if (bytes.length === 0) return;
    const turns = this.regs.APB_DAC_CTRL.APB_DAC_ALTER_MODE ? DAC_PADS.length : 1;
    DAC_PADS.forEach((_, channel) => {
      const first = (channel + state.nextChannel) % turns;
      const codes = bytes.filter((_, index) => index % turns === first);
      ports.dac.play(channel, { start: this.host.sim.now + first * interval, interval: turns * interval, codes });
    });
    state.nextChannel = (state.nextChannel + bytes.length) % turns;
    this.refill.afterCycles(bytes.length * cyclesPerByte);
  }
}
