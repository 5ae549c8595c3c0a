import type { SettingsOf } from '../../config/parts';
import type { Simulation } from '../../core/simulation';
import type { Net } from '../net';

/** It lights only from a driver: a pull gives too little current. */
export class Led {
  constructor(
    private readonly sim: Simulation,
    readonly settings: SettingsOf<'led'>,
    private readonly net: Net,
  ) {}

  /** At this instant. */
  get isLit(): boolean {
    const { net, settings, sim } = this;
    const active = settings.activeLevel ?? 1;
    return net.level === active && net.drivers.some((driver) => driver.levelAt(sim.now) === active);
  }

  /** From 0 to 1: under PWM, the share of the time that it is lit. */
  get brightness(): number {
    const { initial, edges, period } = this.net.wire.waveform;
    if (period === Infinity) return Number(this.isLit);
    const toggledShare = edges.reduce((sum, edge, index) => sum + (index % 2 ? edge : -edge), 0) / period;
    const active = this.settings.activeLevel ?? 1;
    if (active === 1 && !this.net.drivers.some((driver) => driver.isActive && !driver.state.openDrain)) return 0;
    return initial === active ? 1 - toggledShare : toggledShare;
  }
}
