import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import { waveform, type Level } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { ClockOutput } from '../serial-shift/clock-output';
import type { Format } from './format';

export interface FrameWires {
  readonly bck: Wire;
  readonly ws: Wire;
}

/** Cycles of BCK before the first frame, in which a receiver sees WS change. */
export const LEAD_IN_CYCLES = 2;

/** BCK and WS as a master makes them. A change of frequency begins a fresh frame. */
export class FrameClock {
  readonly bitClock: Clock;
  private readonly state;
  private readonly bck: ClockOutput;

  constructor(
    private readonly host: PartHost,
    readonly wires: FrameWires,
    private readonly onBegin: () => void = () => {},
  ) {
    this.state = host.keep({ format: undefined as Format | undefined });
    this.bitClock = host.clock();
    this.bck = new ClockOutput(host, this.bitClock, wires.bck);
    this.bitClock.onChange(() => this.begin());
  }

  get isRunning(): boolean {
    return this.state.format !== undefined;
  }

  start(format: Format): void {
    if (this.isRunning) return;
    this.state.format = format;
    this.bck.start();
    this.begin();
  }

  /** Both wires stay as they are. */
  stop(): void {
    const { bck, ws } = this.wires;
    this.state.format = undefined;
    this.bck.stop(bck.level);
    ws.set(ws.level);
  }

  private begin(): void {
    const { format } = this.state;
    const { period } = this.bitClock;
    const { bck, ws } = this.wires;
    if (!format) return;
    if (period === Infinity) return ws.set(ws.level);
    const slot = format.sampleBytes * 8 * period;
    const first = (LEAD_IN_CYCLES - format.lead + (bck.level ? 0.5 : 0)) * period;
    const edges = [0, format.isShortSync ? period : slot];
    ws.drive(waveform((1 - format.firstLevel) as Level, this.host.sim.now + first, edges, 2 * slot));
    this.onBegin();
  }
}
