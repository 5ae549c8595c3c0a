import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Timer } from '../../core/scheduler';
import { steady, waveform, type Level, type Waveform } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import type { ChannelRam, RmtRegisters } from './channel-ram';
import { Outcome, Sequencer, type Cursor } from './sequencer';

export interface TransmitterPorts {
  /** Before the divider. The carrier counts this. */
  readonly source: Clock;
  readonly ticks: Clock;
  readonly ram: ChannelRam;
  readonly output: Wire;
}

/** One trip through the RAM that will repeat unchanged. */
interface Lap {
  readonly ticks: number;
  readonly words: number;
  readonly loops: number;
}

const IDLE: Cursor = {
  sending: false,
  level: 0,
  endsAt: 0,
  next: 0,
  half: 'none',
  secondPeriod: 0,
  secondLevel: 0,
  words: 0,
  loops: 0,
};

/**
 * Sends pulse codes. All the pulses up to the next interrupt flag go out as one waveform, and an endless loop as a
 * repeating one. So call `catchUp` before anything that it reads is changed, and `plan` afterwards.
 */
export class Transmitter {
  private readonly sequencer: Sequencer;
  private readonly wake: CycleTimer;
  /** Holds the output just before a pulse ends, lest a listener see a carrier edge that never comes. */
  private readonly carrierEnd: Timer;
  private readonly cursor: Cursor;
  private readonly state;

  constructor(
    private readonly host: PartHost,
    private readonly regs: RmtRegisters,
    private readonly n: number,
    private readonly ports: TransmitterPorts,
  ) {
    this.sequencer = new Sequencer(regs, n, ports.ram);
    this.cursor = host.keep({ ...IDLE });
    this.state = host.keep({
      carrierOrigin: 0,
      lap: undefined as Lap | undefined,
      /** The words that the waveform was drawn from. */
      plannedFrom: 0,
      plannedTo: 0,
    });
    this.carrierEnd = host.timer(() => ports.output.set(ports.output.level));
    this.wake = host.cycleTimer(ports.ticks, () => {
      this.catchUp();
      this.plan();
    });
  }

  get isSending(): boolean {
    return this.cursor.sending;
  }

  get readAddress(): number {
    const cursor = { ...this.cursor };
    this.advance(cursor);
    return this.ports.ram.start + cursor.next;
  }

  /** Whether the waveform depends on a word of the shared RAM. */
  hasPlanned(address: number): boolean {
    const index = address - this.ports.ram.start;
    return this.cursor.sending && (index === 0 || (index >= this.state.plannedFrom && index < this.state.plannedTo));
  }

  start(): void {
    const { source, ticks } = this.ports;
    this.stop();
    source.restartCycle();
    ticks.restartCycle();
    this.rewind();
    this.state.carrierOrigin = source.cycles;
    Object.assign(this.cursor, { sending: true, half: 'none', endsAt: ticks.cycles });
    // Only a flag: ESP-IDF 5 sends without ever claiming the RAM, and that works on chips.
    this.regs.CHnSTATUS[this.n].MEM_OWNER_ERR = this.regs.CHnCONF1[this.n].MEM_OWNER;
    this.catchUp();
  }

  stop(): void {
    this.cursor.sending = false;
    this.state.lap = undefined;
  }

  rewind(): void {
    this.cursor.next = this.cursor.words = 0;
    this.regs.CHnSTATUS[this.n].MEM_EMPTY = 0;
  }

  resetLoopCount(): void {
    this.cursor.loops = 0;
  }

  catchUp(): void {
    if (!this.cursor.sending) return;
    const { n } = this;
    const { INT_RAW } = this.regs;
    const outcome = this.advance(this.cursor);
    if (outcome & Outcome.THRESHOLD) INT_RAW.CHn_TX_THR_EVENT[n] = 1;
    if (outcome & Outcome.LOOP_COUNT) INT_RAW.CHn_TX_LOOP[n] = 1;
    if (outcome & Outcome.END) INT_RAW.CHn_TX_END[n] = 1;
    if (outcome & Outcome.EMPTY) this.runDry();
  }

  /** `rewritten` is the address of a word just written. A burst stops short of it, since a refill goes on from there. */
  plan(rewritten = -1): void {
    const { cursor, regs, n } = this;
    const { CARRIER_EN, CARRIER_EFF_EN } = regs.CHnCONF0[n];
    const { IDLE_OUT_EN, IDLE_OUT_LV } = regs.CHnCONF1[n];
    this.state.lap = undefined;
    this.carrierEnd.cancel();
    this.state.plannedFrom = this.state.plannedTo = cursor.next;
    if (!cursor.sending) {
      const level = IDLE_OUT_EN ? (IDLE_OUT_LV as Level) : cursor.level;
      this.wake.cancel();
      this.ports.output.drive(CARRIER_EN && !CARRIER_EFF_EN ? this.modulated(level) : steady(level));
    } else if (CARRIER_EN || !this.ports.ticks.running) {
      this.wake.atCycle(cursor.endsAt);
      this.carrierEnd.at(this.ports.ticks.timeOf(cursor.endsAt) - 1);
      this.ports.output.drive(CARRIER_EN ? this.modulated(cursor.level) : steady(cursor.level));
    } else {
      this.ports.output.drive(this.planLaps() ?? this.planBurst(rewritten - this.ports.ram.start));
    }
  }

  private advance(cursor: Cursor): number {
    const now = this.ports.ticks.cycles;
    const { lap } = this.state;
    let outcome = 0;
    if (lap && now - cursor.endsAt >= lap.ticks) {
      // Any flag that these laps would raise is up already.
      const laps = Math.floor((now - cursor.endsAt) / lap.ticks);
      const { wordsPerEvent, loopsPerEvent } = this.sequencer;
      cursor.endsAt += laps * lap.ticks;
      if (wordsPerEvent) cursor.words = (cursor.words + laps * lap.words) % wordsPerEvent;
      if (loopsPerEvent) cursor.loops = (cursor.loops + laps * lap.loops) % loopsPerEvent;
    }
    while (cursor.sending && cursor.endsAt <= now) outcome |= this.sequencer.step(cursor);
    return outcome;
  }

  /** The outcomes that would raise a flag that is now down. */
  private get news(): number {
    const { CHn_TX_THR_EVENT, CHn_TX_LOOP } = this.regs.INT_RAW;
    const threshold = CHn_TX_THR_EVENT[this.n] ? 0 : Outcome.THRESHOLD;
    return Outcome.END | Outcome.EMPTY | threshold | (CHn_TX_LOOP[this.n] ? 0 : Outcome.LOOP_COUNT);
  }

  /** Runs a copy of the cursor up to the first of some outcomes, and lists the ticks at which the level changes. */
  private lookAhead(
    until: number,
    wordLimit = Infinity,
  ): { ahead: Cursor; edges: number[]; end: number; outcome: number; words: number } {
    const ahead = { ...this.cursor };
    const edges: number[] = [];
    for (let words = 0; ;) {
      const { endsAt, level, half } = ahead;
      if (half === 'second') words++;
      const outcome = this.sequencer.step(ahead);
      if (outcome & until || ahead.next > wordLimit) return { ahead, edges, end: endsAt, outcome, words };
      if (ahead.level !== level) edges.push(endsAt);
    }
  }

  private planBurst(rewrittenWord: number): Waveform {
    const wordLimit = rewrittenWord >= this.cursor.next ? rewrittenWord : Infinity;
    const { ahead, edges, end, outcome } = this.lookAhead(this.news | Outcome.RESTART, wordLimit);
    this.state.plannedTo = outcome & Outcome.RESTART ? this.ports.ram.size : Math.min(ahead.next, wordLimit);
    this.wake.atCycle(end);
    return this.draw(edges, Infinity);
  }

  /** In the first pulse of a lap that ends where it began, the waveform can repeat. */
  private planLaps(): Waveform | undefined {
    const { cursor, sequencer } = this;
    if (cursor.next !== 1 || cursor.half !== 'first') return undefined;
    const { ahead, edges, end, words } = this.lookAhead(Outcome.END | Outcome.EMPTY | Outcome.RESTART);
    const repeats =
      ahead.sending &&
      ahead.level === cursor.level &&
      ahead.secondPeriod === cursor.secondPeriod &&
      ahead.secondLevel === cursor.secondLevel;
    if (!repeats) return undefined;
    const lap = { ticks: ahead.endsAt - cursor.endsAt, words, loops: this.regs.CHnCONF1[this.n].TX_CONTI_MODE };
    const quietLaps = (outcome: number, count: number, limit: number, perLap: number): number =>
      this.news & outcome && limit && perLap ? Math.floor((limit - count - 1) / perLap) : Infinity;
    const laps = Math.min(
      quietLaps(Outcome.THRESHOLD, cursor.words, sequencer.wordsPerEvent, lap.words),
      quietLaps(Outcome.LOOP_COUNT, cursor.loops, sequencer.loopsPerEvent, lap.loops),
    );
    // What is left of the first pulse must fit in a lap too, which it may not if its word has been rewritten.
    if (laps < 1 || end - this.ports.ticks.cycles > lap.ticks) return undefined;
    Object.assign(this.state, { lap, plannedFrom: 0, plannedTo: this.ports.ram.size });
    if (laps === Infinity) this.wake.cancel();
    else this.wake.atCycle(end + (laps - 1) * lap.ticks);
    return this.draw(edges.length % 2 ? [...edges, end] : edges, lap.ticks);
  }

  private draw(edges: readonly number[], repeatTicks: number): Waveform {
    const { ticks } = this.ports;
    const { cycles, period } = ticks;
    const offsets = edges.map((tick) => (tick - cycles) * period);
    return waveform(this.cursor.level, ticks.timeOf(cycles), offsets, repeatTicks * period);
  }

  /** The carrier runs freely from the start of the transmission. */
  private modulated(level: Level): Waveform {
    const { source } = this.ports;
    if (level !== this.regs.CHnCONF0[this.n].CARRIER_OUT_LV || !source.running) return steady(level);
    const { CARRIER_HIGH, CARRIER_LOW } = this.regs.CHnCARRIER_DUTY[this.n];
    const length = CARRIER_HIGH + CARRIER_LOW + 2;
    const start = source.timeOf(source.cycles - ((source.cycles - this.state.carrierOrigin) % length));
    return waveform(0, start, [0, (CARRIER_HIGH + 1) * source.period], length * source.period);
  }

  private runDry(): void {
    this.ports.ram.fail('MEM_EMPTY');
    this.host.sim.findings.report({
      id: 'rmt-no-end-marker',
      place: String(this.n),
      cause: `RMT channel ${this.n} sent all ${this.ports.ram.size} words of its RAM and met no end marker.`,
      fix: 'End the codes with a period of 0, raise MEM_SIZE, or set MEM_TX_WRAP_EN and refill the RAM as it goes.',
    });
  }
}
