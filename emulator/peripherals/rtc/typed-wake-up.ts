import type { Console } from '../../board/console';
import type { Timer } from '../../core/scheduler';
import type { Simulation } from '../../core/simulation';
import { TICKS_PER_SECOND } from '../../core/time';
import { waveform } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { frameEdges, type Format } from '../uart/format';
import type { Sleep } from './sleep';

/** 115200 baud, 8N1, with ticks for a clock. */
const FORMAT: Format = {
  divider: TICKS_PER_SECOND / 115_200,
  dataBits: 8,
  parity: 'none',
  stopPosition: 9,
  length: 10,
  irda: false,
};

/** Shows what is typed during a light sleep to UART0's edge counter. The bytes stay queued for after the sleep. */
export class TypedWakeUp {
  private readonly state;
  private readonly frameEnd: Timer;

  constructor(
    private readonly sim: Simulation,
    private readonly sleep: Sleep,
    private readonly console: Console,
    private readonly line: Wire,
  ) {
    /** An index into the console's queue, which only grows during a sleep. */
    this.state = sim.keep({ next: 0 });
    this.frameEnd = sim.timer(() => this.send());
    sleep.onChange(() => (this.state.next = console.typed.length));
    console.onInput(() => this.send());
  }

  private send(): void {
    const { console, state } = this;
    if (this.sleep.mode !== 'light' || this.frameEnd.armed || console.port !== 'uart') return;
    if (state.next >= console.typed.length) return;
    const edges = frameEdges(FORMAT, console.typed[state.next++]).map((bits) => bits * FORMAT.divider);
    this.line.drive(waveform(1, this.sim.now, edges));
    this.frameEnd.after(FORMAT.length * FORMAT.divider);
  }
}
