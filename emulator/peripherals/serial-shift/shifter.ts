import type { PartHost } from '../../core/peripheral';
import type { Timer } from '../../core/scheduler';
import { edgesUntil, edgeTime, levelAt, LOW, waveform, type Level, type Waveform } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { bitAt, cycleTimes, laneEdges, LazyBurst, sampleLane, type CycleTimes } from './bit-stream';

export type ShifterHost = Pick<PartHost, 'sim' | 'keep' | 'timer'>;

/** Some cycles of the clock. Lines go by their numbers in the ports, and the most significant is listed first. */
export interface Run {
  readonly cycles: number;
  /** Inputs are sampled as the clock goes to this level, and outputs change as it leaves it. */
  readonly sampleLevel: Level;
  /** On 1, 2, 4 or 8 lines. */
  readonly send?: { readonly lines: readonly number[]; readonly data: Uint8Array };
  readonly receive?: readonly number[];
}

/** What a run has done. */
export interface Shifted {
  readonly cycles: number;
  readonly received: Uint8Array;
}

export interface ShifterPorts {
  readonly clock: Wire;
  readonly inputs: readonly (Wire | undefined)[];
  /** Undefined when the line is no longer sent on. */
  drive(line: number, wave: Waveform | undefined): void;
  /** At the last sampling edge of a run. The next run may follow without a gap. */
  done(shifted: Shifted): void;
}

/** A shorter run is drawn at once. */
const LAZY_CYCLES = 32;
const NOTHING: Shifted = { cycles: 0, received: new Uint8Array(0) };

/**
 * A shift register on any clock: its own block's, or one from a pin. It reads the clock's future from its waveform, so
 * a run costs one event however long it is, and it starts afresh whenever that waveform is replaced.
 */
export class Shifter {
  private readonly state;
  private readonly end: Timer;
  private readonly turnaround: Timer;

  constructor(
    private readonly host: ShifterHost,
    private readonly ports: ShifterPorts,
  ) {
    this.state = host.keep({
      run: undefined as Run | undefined,
      cycles: 0,
      received: NOTHING.received,
      /** Everything up to this time has been sampled, and these waveforms have held since. */
      seenUntil: 0,
      clock: LOW,
      inputs: [] as readonly Waveform[],
      /** The lines being sent on, and as a bit for each lane, what they held when the run began. */
      driven: [] as readonly number[],
      held: 0,
    });
    this.end = host.timer(() => ports.done(this.takeRun()));
    this.turnaround = host.timer(() => {
      this.catchUp();
      this.draw();
    });
    ports.clock.onChange(() => this.follow());
    ports.inputs.forEach((input, line) =>
      input?.onChange(() => this.state.run?.receive?.includes(line) && this.follow()),
    );
  }

  /** Sampling edges that the present run has seen. */
  get cyclesDone(): number {
    this.follow();
    return this.state.cycles;
  }

  /** Begins with the next sampling edge. Outputs hold their last bit between runs. */
  start(run: Run): void {
    const { state } = this;
    state.run = Object.freeze(run);
    state.cycles = 0;
    state.received = run.receive ? new Uint8Array(Math.ceil((run.cycles * run.receive.length) / 8)) : NOTHING.received;
    this.noteWaveforms(run);
    this.plan(run);
  }

  /** Ends the run where it is, for another to follow. */
  takeRun(): Shifted {
    const { state } = this;
    if (!state.run) return NOTHING;
    this.catchUp();
    state.held = this.sentLast(state.run);
    state.run = undefined;
    this.end.cancel();
    this.turnaround.cancel();
    const { cycles, received } = state;
    state.received = NOTHING.received;
    return { cycles, received };
  }

  /** Ends the run where it is, and lets go of the lines. */
  stop(): Shifted {
    const shifted = this.takeRun();
    this.driveOnly([]);
    return shifted;
  }

  private follow(): void {
    const { run, clock } = this.state;
    if (!run) return;
    this.catchUp();
    if (this.state.clock !== clock) this.plan(run);
  }

  private catchUp(): void {
    const { state } = this;
    const { run, clock } = state;
    if (!run) return;
    const { now } = this.host.sim;
    const first = samplingEdgeAfter(clock, state.seenUntil, run.sampleLevel);
    this.sample(run, Math.ceil((edgesUntil(clock, now) - first) / 2), () => cycleTimes(clock, first, state.cycles));
    const present = this.ports.clock.waveform;
    if (present !== clock && levelAt(clock, now) !== run.sampleLevel && levelAt(present, now) === run.sampleLevel)
      this.sample(run, 1, () => () => now);
    this.noteWaveforms(run);
  }

  private sample(run: Run, edges: number, times: () => CycleTimes): void {
    const { cycles: from, inputs, received: data } = this.state;
    const to = Math.min(run.cycles, from + edges);
    if (to <= from) return;
    inputs.forEach((input, index) => sampleLane({ data, index, count: inputs.length }, [from, to], input, times()));
    this.state.cycles = to;
  }

  private noteWaveforms({ receive = [] }: Run): void {
    const { state, ports } = this;
    state.seenUntil = this.host.sim.now;
    state.clock = ports.clock.waveform;
    state.inputs = receive.map((line) => ports.inputs[line]?.waveform ?? LOW);
  }

  private plan(run: Run): void {
    const { clock, cycles, seenUntil: now } = this.state;
    const left = run.cycles - cycles;
    this.end.at(left > 0 ? edgeTime(clock, samplingEdgeAfter(clock, now, run.sampleLevel) + 2 * (left - 1)) : now);
    this.draw();
  }

  private draw(): void {
    const { run, clock, cycles, driven, seenUntil: now } = this.state;
    if (!run || cycles === run.cycles) return;
    const lines = run.send?.lines ?? [];
    const samplingEdge = samplingEdgeAfter(clock, now, run.sampleLevel);
    const isDue = levelAt(clock, now) !== run.sampleLevel;
    if (lines.length !== driven.length || lines.some((line, lane) => line !== driven[lane])) {
      // Lines change hands when their data would change, so that two devices never drive one together.
      if (!isDue) return this.turnaround.at(edgeTime(clock, samplingEdge - 1));
      this.driveOnly(lines);
    }
    if (!run.send) return;
    const { data } = run.send;
    const from = isDue ? cycles + 1 : cycles;
    const timeOf = cycleTimes(clock, samplingEdge + (isDue ? 1 : -1), from);
    const isLong = clock.period !== Infinity && run.cycles - from >= LAZY_CYCLES;
    const held = this.sentLast(run);
    lines.forEach((line, index) => {
      const initial = isDue ? bitAt(data, cycles * lines.length + index) : (((held >> index) & 1) as Level);
      const draw = (): number[] =>
        laneEdges({ data, index, count: lines.length }, [from, run.cycles], initial, timeOf, now);
      this.ports.drive(line, isLong ? new LazyBurst(initial, now, draw) : waveform(initial, now, draw()));
    });
  }

  /** A bit for each lane: what it had at the latest sampling edge. */
  private sentLast({ send }: Run): number {
    const { cycles, held } = this.state;
    if (!send || cycles === 0) return held;
    const { lines, data } = send;
    return lines.reduce((bits, _, lane) => bits | (bitAt(data, (cycles - 1) * lines.length + lane) << lane), 0);
  }

  private driveOnly(lines: readonly number[]): void {
    const before = this.state.driven;
    this.state.driven = lines;
    for (const line of before) if (!lines.includes(line)) this.ports.drive(line, undefined);
  }
}

/** The number of the first edge to `level` that is later than `time`. */
function samplingEdgeAfter(clock: Waveform, time: number, level: Level): number {
  const passed = edgesUntil(clock, time);
  return passed + Number((clock.initial ^ (passed % 2)) === level);
}
