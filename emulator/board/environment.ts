import { SUPPLY_VOLTS } from '../chip/pads';
import type { Simulation } from '../core/simulation';

const ROOM_CELSIUS = 25;

/** What the chip's sensors feel, apart from the voltages on its pins. */
export class Environment {
  private readonly state;
  private readonly listeners: (() => void)[] = [];

  constructor(sim: Simulation) {
    this.state = sim.keep({ celsius: ROOM_CELSIUS, supplyVolts: SUPPLY_VOLTS, touched: [] as number[] });
  }

  get celsius(): number {
    return this.state.celsius;
  }

  /** Only the brown-out detector sees it. */
  get supplyVolts(): number {
    return this.state.supplyVolts;
  }

  isTouched(pad: number): boolean {
    return this.state.touched.includes(pad);
  }

  setTemperature(celsius: number): void {
    this.change({ celsius });
  }

  setSupply(supplyVolts: number): void {
    this.change({ supplyVolts });
  }

  setTouched(pad: number, isTouched: boolean): void {
    const others = this.state.touched.filter((each) => each !== pad);
    this.change({ touched: isTouched ? [...others, pad] : others });
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  private change(values: Partial<Environment['state']>): void {
    Object.assign(this.state, values);
    for (const listener of this.listeners) listener();
  }
}
