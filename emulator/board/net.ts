import { SUPPLY_VOLTS } from '../chip/pads';
import type { Timer } from '../core/scheduler';
import type { Simulation } from '../core/simulation';
import { fromMicroseconds } from '../core/time';
import { HIGH, inverted, levelAt, LOW, nextEdge, steady, type Level, type Waveform } from '../core/waveform';
import { Wire } from '../core/wire';

/** A guess at the time from a net through a pad and the matrix, and back. */
export const ROUND_TRIP = fromMicroseconds(0.025);
/**
 * How deep changes may nest, each the answer to the last in the same instant. A part that answers an edge makes two.
 * It is odd, so that a ring shows a new level after each round trip.
 */
const MAX_NESTED_CHANGES = 5;

export type NetCondition = 'driven' | 'pulled' | 'floating' | 'contended';

export interface DriverState {
  data: Waveform;
  enable: Waveform;
  openDrain: boolean;
  /** Conductances in siemens: 0 for no resistor. */
  pullUp: number;
  pullDown: number;
}

/** One thing that can drive or pull a net: a pad, a part, or the user. */
export class Driver {
  /** The voltage that it gives for a level. */
  volts: (level: Level) => number = (level) => level * SUPPLY_VOLTS;

  constructor(
    readonly name: string,
    private readonly settings: DriverState,
    private readonly changed: () => void,
  ) {}

  get state(): Readonly<DriverState> {
    return this.settings;
  }

  /** False if it will never drive with its present waveforms. */
  get isActive(): boolean {
    const { data, enable, openDrain } = this.settings;
    return enable !== LOW && !(openDrain && data === HIGH);
  }

  /** Undefined while it lets go. */
  levelAt(time: number): Level | undefined {
    const { data, enable, openDrain } = this.settings;
    const level = levelAt(data, time);
    return levelAt(enable, time) && !(openDrain && level) ? level : undefined;
  }

  /** Changes several settings at once, so that the net shows no glitch between them. */
  set(changes: Partial<DriverState>): void {
    Object.assign(this.settings, changes);
    this.changed();
  }

  drive(data: Waveform, enable = HIGH): void {
    const { settings } = this;
    if (data === settings.data && enable === settings.enable) return;
    settings.data = data;
    settings.enable = enable;
    this.changed();
  }
}

/**
 * Pads and parts that are wired together. A driver beats any pull, the stronger pull wins, low wins a fight, and a
 * net that nothing drives or pulls keeps its charge. A lone driver's waveform passes through as it is.
 */
export class Net {
  /** The level that a digital input sees. */
  readonly wire: Wire;
  readonly drivers: Driver[] = [];
  private readonly state;
  private readonly nextChange: Timer;
  private readonly fightCheck: Timer;
  /** While it is armed the net keeps its waveform. */
  private readonly feedbackDelay: Timer;
  private nestedChanges = 0;
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly sim: Simulation,
    readonly pads: readonly number[],
  ) {
    this.wire = new Wire(sim);
    this.state = sim.keep({ condition: 'floating' as NetCondition });
    this.nextChange = sim.timer(() => this.resolve());
    this.fightCheck = sim.timer(() => this.reportFight());
    this.feedbackDelay = sim.timer(() => this.resolve());
  }

  get level(): Level {
    return this.wire.level;
  }

  /** An open-drain waveform on a pulled-up net counts as driven throughout. */
  get condition(): NetCondition {
    return this.state.condition;
  }

  /** For an ADC. Undefined while the net floats. */
  get volts(): number | undefined {
    const driven = this.drivers.flatMap((driver) => {
      const level = driver.levelAt(this.sim.now);
      return level === undefined ? [] : [driver.volts(level)];
    });
    if (driven.length > 0) return driven.reduce((sum, volts) => sum + volts) / driven.length;
    const conductance = this.drivers.reduce((sum, { state }) => sum + state.pullUp + state.pullDown, 0);
    const current = this.drivers.reduce((sum, driver) => sum + driver.state.pullUp * driver.volts(1), 0);
    return conductance > 0 ? current / conductance : undefined;
  }

  /** While the machine is built. The name stands in messages: "the button". */
  addDriver(name: string, initial: Partial<DriverState> = {}): Driver {
    const state = this.sim.keep({ data: LOW, enable: LOW, openDrain: false, pullUp: 0, pullDown: 0 });
    const driver = new Driver(name, state, () => this.resolve());
    this.drivers.push(driver);
    driver.set(initial);
    return driver;
  }

  /** The waveform or the condition may have changed. A listener only watches. */
  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  private resolve(): void {
    if (this.feedbackDelay.armed) return;
    if (this.nestedChanges === MAX_NESTED_CHANGES) return this.delayFeedback();
    let pull = 0;
    let isPulled = false;
    let active = 0;
    let last: Driver | undefined;
    for (const driver of this.drivers) {
      const { pullUp, pullDown } = driver.state;
      pull += pullUp - pullDown;
      isPulled ||= pullUp + pullDown > 0;
      if (!driver.isActive) continue;
      active++;
      last = driver;
    }
    const resting = isPulled ? steady(pull > 0) : undefined;
    const whole = active === 1 && last ? loneWaveform(last.state, resting) : undefined;
    if (!whole) return this.resolvePresent(resting);
    this.nextChange.cancel();
    this.show('driven', whole);
  }

  /** Where no one waveform tells the future, the net goes from edge to edge. */
  private resolvePresent(resting: Waveform | undefined): void {
    const { now } = this.sim;
    const isDrivenTo = [false, false];
    let next = Infinity;
    for (const driver of this.drivers) {
      if (!driver.isActive) continue;
      const level = driver.levelAt(now);
      if (level !== undefined) isDrivenTo[level] = true;
      next = Math.min(next, nextEdge(driver.state.data, now), nextEdge(driver.state.enable, now));
    }
    this.nextChange.at(next);
    const [low, high] = isDrivenTo;
    if (low || high) this.show(low && high ? 'contended' : 'driven', steady(!low));
    else this.show(resting ? 'pulled' : 'floating', resting ?? steady(this.level));
  }

  private show(condition: NetCondition, waveform: Waveform): void {
    // Two drivers that change over in one instant do not fight.
    if (condition !== 'contended') this.fightCheck.cancel();
    else if (this.state.condition !== 'contended') this.fightCheck.after(1);
    this.state.condition = condition;
    this.nestedChanges++;
    this.wire.drive(waveform);
    this.nestedChanges--;
    for (const listener of this.listeners) listener();
  }

  private get place(): string {
    return this.pads.map((pad) => `GPIO${pad}`).join(', ');
  }

  /** Models answer in no time, so a ring of them would never let time go on. */
  private delayFeedback(): void {
    this.feedbackDelay.after(ROUND_TRIP);
    const { place } = this;
    this.sim.findings.report({
      id: 'net-feedback',
      place,
      cause: `The net of ${place} oscillates, because each change of its level brings about the next.`,
      fix: 'Look for an output that is routed or wired to an input of the same peripheral or part.',
    });
  }

  private reportFight(): void {
    const driving = (level: Level): string =>
      this.drivers
        .filter((driver) => driver.levelAt(this.sim.now) === level)
        .map(({ name }) => name)
        .join(' and ');
    const { place } = this;
    this.sim.findings.report({
      id: 'net-contention',
      place,
      cause: `The net of ${place} is driven high by ${driving(1)} and low by ${driving(0)}, which is a short circuit.`,
      fix: 'Make one side an input, or make both open drain.',
    });
  }
}

/** The net's waveform with this one driver, if that needs no work for each edge. */
function loneWaveform({ data, enable, openDrain }: DriverState, resting: Waveform | undefined): Waveform | undefined {
  if (enable === HIGH) return !openDrain || data === LOW || resting === HIGH ? data : undefined;
  if (data === LOW && resting === HIGH) return inverted(enable);
  return data === HIGH && resting === LOW ? enable : undefined;
}
