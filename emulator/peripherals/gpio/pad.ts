import type { Driver, Net } from '../../board/net';
import type { PadFacts } from '../../chip/pads';
import type { Clock } from '../../core/clock';
import type { Timer } from '../../core/scheduler';
import type { Simulation } from '../../core/simulation';
import { levelAt, LOW, steady, type Level, type Waveform } from '../../core/waveform';
import { EdgeListener, Wire } from '../../core/wire';
import type { PadRoute } from './routes';

/** The datasheet's typical 45 kilohms. */
const PULL_SIEMENS = 1 / 45_000;
const FILTER_CYCLES = 2;

/** The cell between the chip and one net: driver, pulls, input buffer, filter and hold latch. */
export class Pad {
  /** What the GPIO matrix and IO MUX see. */
  readonly input: Wire;
  /** What RTC IO sees. */
  readonly rtcInput: Wire;
  readonly driver: Driver;
  private readonly state;
  private readonly filterEdges: EdgeListener;
  private readonly filterDelay: Timer;

  constructor(
    private readonly sim: Simulation,
    readonly facts: PadFacts,
    readonly net: Net,
    apb: Clock,
  ) {
    this.input = new Wire(sim);
    this.rtcInput = new Wire(sim);
    this.driver = net.addDriver(facts.name);
    this.state = sim.keep({
      held: false,
      inputTo: undefined as PadRoute['mux'] | undefined,
      /** The filter's output, while it is on. */
      filtered: undefined as Level | undefined,
    });
    net.wire.onChange(() => this.passInput());
    this.filterDelay = sim.timer(() => {
      this.state.filtered = levelAt(net.wire.waveform, sim.now);
      this.passInput();
    });
    this.filterEdges = new EdgeListener(sim, net.wire, (level) => {
      if (level === this.state.filtered) this.filterDelay.cancel();
      else this.filterDelay.after(FILTER_CYCLES * apb.period + 1);
    });
  }

  configure(route: PadRoute, data: Waveform, enable: Waveform): void {
    const { state, driver } = this;
    if (route.held) return this.hold();
    state.held = false;
    // An input that is being switched on or off must not see what this same change does to the net.
    if (!route.inputEnabled) state.inputTo = undefined;
    driver.set({
      data,
      enable,
      openDrain: route.openDrain,
      pullUp: route.pullUp ? PULL_SIEMENS : 0,
      pullDown: route.pullDown ? PULL_SIEMENS : 0,
    });
    state.inputTo = route.inputEnabled ? route.mux : undefined;
    this.setFilter(route.inputEnabled && route.inputFiltered);
    this.passInput();
  }

  drive(data: Waveform, enable: Waveform): void {
    if (!this.state.held) this.driver.drive(data, enable);
  }

  private hold(): void {
    const { data, enable } = this.driver.state;
    this.drive(steady(levelAt(data, this.sim.now)), steady(levelAt(enable, this.sim.now)));
    this.state.held = true;
  }

  private setFilter(isOn: boolean): void {
    this.state.filtered = isOn ? (this.state.filtered ?? this.net.level) : undefined;
    this.filterEdges.listen(isOn);
    if (!isOn) this.filterDelay.cancel();
  }

  private passInput(): void {
    const { inputTo, filtered } = this.state;
    const { waveform } = this.net.wire;
    this.rtcInput.drive(inputTo === 'RTC_IO' ? waveform : LOW);
    this.input.drive(inputTo !== 'IO_MUX' ? LOW : filtered === undefined ? waveform : steady(filtered));
  }
}
