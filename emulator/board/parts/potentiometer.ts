import type { SettingsOf } from '../../config/parts';
import type { Simulation } from '../../core/simulation';
import type { Driver, Net } from '../net';
import { partName } from './part-name';

const DEFAULT_OHMS = 10_000;
const DEFAULT_PERCENT = 50;
/** What is left of the track at either end. */
const END_OHMS = 0.01;

/** A track from ground to the supply, with its wiper on the net. A pad's own pull loads it, as on a board. */
export class Potentiometer {
  private readonly state;
  private readonly wiper: Driver;

  constructor(
    sim: Simulation,
    readonly settings: SettingsOf<'potentiometer'>,
    net: Net,
  ) {
    this.state = sim.keep({ percent: 0 });
    this.wiper = net.addDriver(partName(settings));
    this.turnTo(settings.percent ?? DEFAULT_PERCENT);
  }

  /** 0 is at ground. */
  get percent(): number {
    return this.state.percent;
  }

  turnTo(percent: number): void {
    const siemens = (share: number): number =>
      1 / Math.max(END_OHMS, (share / 100) * (this.settings.ohms ?? DEFAULT_OHMS));
    this.state.percent = percent;
    this.wiper.set({ pullUp: siemens(100 - percent), pullDown: siemens(percent) });
  }
}
