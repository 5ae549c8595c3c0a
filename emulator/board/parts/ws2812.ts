import type { SettingsOf } from '../../config/parts';
import type { Timer } from '../../core/scheduler';
import type { Simulation } from '../../core/simulation';
import { fromMicroseconds, toSeconds, type Ticks } from '../../core/time';
import type { Level } from '../../core/waveform';
import { EdgeListener } from '../../core/wire';
import type { Net } from '../net';
import { partName } from './part-name';

/** Between the longest 0 and the shortest 1 of the WS2812 and WS2812B datasheets. */
const SAMPLE_TIME = fromMicroseconds(0.55);
const SHORTEST_PULSE = fromMicroseconds(0.1);
const LATCH_TIME = fromMicroseconds(50);
const BITS_PER_LED = 24;

/** Decodes colours from the widths of high pulses, and shows them once the line has been low for 50 µs. */
export class Ws2812Strip {
  private readonly state;
  private readonly latch: Timer;
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly sim: Simulation,
    readonly settings: SettingsOf<'ws2812'>,
    net: Net,
  ) {
    const count = settings.count ?? 1;
    this.state = sim.keep({ roseAt: 0, bits: 0, received: new Uint32Array(count), shown: new Uint32Array(count) });
    this.latch = sim.timer(() => this.show());
    new EdgeListener(sim, net.wire, (level) => this.onEdge(level)).listen(true);
  }

  /** As 0xRRGGBB, from the LED nearest the chip. */
  get colors(): number[] {
    return Array.from(this.state.shown, (grb) => ((grb & 0xff00) << 8) | ((grb >> 8) & 0xff00) | (grb & 0xff));
  }

  /** Called each time the strip takes on new data. */
  onShow(listener: () => void): void {
    this.listeners.push(listener);
  }

  private onEdge(level: Level): void {
    if (level) {
      this.state.roseAt = this.sim.now;
      this.latch.cancel();
    } else {
      this.receive(this.sim.now - this.state.roseAt);
      this.latch.after(LATCH_TIME);
    }
  }

  private receive(width: Ticks): void {
    const { state } = this;
    // A line that idled high, as it does under a pull-up while firmware starts, was not sending a bit.
    if (width >= LATCH_TIME) state.bits = 0;
    if (width >= LATCH_TIME || width === 0) return;
    if (width < SHORTEST_PULSE) return this.reportShortPulse(width);
    const led = Math.floor(state.bits / BITS_PER_LED);
    if (led === state.received.length) return;
    state.received[led] = (state.received[led] << 1) | Number(width >= SAMPLE_TIME);
    state.bits++;
  }

  private show(): void {
    const { state } = this;
    const complete = Math.floor(state.bits / BITS_PER_LED);
    state.bits = 0;
    if (complete === 0) return;
    state.shown.set(state.received.subarray(0, complete));
    for (const listener of this.listeners) listener();
  }

  private reportShortPulse(width: Ticks): void {
    // A lone glitch while the pin is set up does no harm.
    if (this.state.bits === 0) return;
    this.sim.findings.report({
      id: 'ws2812-timing',
      place: String(this.settings.pin),
      cause: `A pulse of ${Math.round(toSeconds(width) * 1e9)} ns on GPIO${this.settings.pin} is too short for ${partName(this.settings)}, which missed that bit.`,
      fix: 'Send about 400 ns high for a 0 and 800 ns for a 1.',
    });
  }
}
