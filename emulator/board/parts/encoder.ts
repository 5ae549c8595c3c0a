import type { SettingsOf } from '../../config/parts';
import type { Timer } from '../../core/scheduler';
import type { Simulation } from '../../core/simulation';
import type { Ticks } from '../../core/time';
import { HIGH, steady } from '../../core/waveform';
import type { Driver, Net } from '../net';
import { partName } from './part-name';

const PULL_SIEMENS = 1 / 10_000;
/** The levels of A and B through one step clockwise: A leads. */
const PHASES = [
  [1, 1],
  [0, 1],
  [0, 0],
  [1, 0],
];

/** Two contacts to ground, with pull-ups. One step, from detent to detent, is a whole cycle of four edges. */
export class Encoder {
  private readonly contacts: readonly Driver[];
  /** Positions are in edges. */
  private readonly state;
  private readonly timer: Timer;

  constructor(
    sim: Simulation,
    readonly settings: SettingsOf<'encoder'>,
    nets: readonly [a: Net, b: Net],
  ) {
    const open = { data: HIGH, enable: HIGH, openDrain: true, pullUp: PULL_SIEMENS };
    this.contacts = nets.map((net) => net.addDriver(partName(settings), open));
    this.state = sim.keep({ position: 0, target: 0, edgeTime: 1 });
    this.timer = sim.timer(() => this.move());
  }

  /** Steps clockwise since power-on. */
  get position(): number {
    return this.state.position / PHASES.length;
  }

  /** Clockwise for a positive count. It adds to a turn that is under way. */
  turn(steps: number, stepTime: Ticks): void {
    this.state.target += Math.trunc(steps) * PHASES.length;
    this.state.edgeTime = Math.max(1, Math.floor(stepTime / PHASES.length));
    if (!this.timer.armed) this.timer.after(this.state.edgeTime);
  }

  private move(): void {
    const { state } = this;
    state.position += Math.sign(state.target - state.position);
    const levels = PHASES[state.position & (PHASES.length - 1)];
    this.contacts.forEach((contact, index) => contact.drive(steady(levels[index])));
    if (state.position !== state.target) this.timer.after(state.edgeTime);
  }
}
