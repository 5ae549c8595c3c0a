import { CPU_INTERRUPTS } from '../../emulator/chip/interrupts';
import { PADS } from '../../emulator/chip/pads';
import { InputError } from '../../emulator/core/errors';
import type { Ticks } from '../../emulator/core/time';
import { LOW, steady } from '../../emulator/core/waveform';
import { SR } from '../../emulator/cpu/special-registers';
import type { Machine } from '../../emulator/machine';
import type { Timeline } from '../history/timeline';
import { InterruptTally } from './interrupt-tally';
import { Trace } from './trace';

export const lineChannel = (line: number): string => `INT${line}`;

/** Keeps what the views need of the past. It only listens, so the run is the same with it and without. */
export class Recorder {
  readonly since: Ticks;
  readonly tally: InterruptTally;
  private readonly traces = new Map<string, Trace>();

  private timeline?: Timeline;

  constructor(private readonly machine: Machine) {
    this.since = machine.now;
    for (const { number, name } of PADS) {
      const net = machine.board.net(number);
      const trace = new Trace(this.since, net.wire.waveform, net.condition);
      net.onChange(() => this.timeline?.isReplaying || trace.record(machine.now, net.wire.waveform, net.condition));
      this.traces.set(name, trace);
    }
    const lines = CPU_INTERRUPTS.map(() => new Trace(this.since, LOW, 'driven'));
    lines.forEach((trace, line) => this.traces.set(lineChannel(line), trace));
    const tally = new InterruptTally(
      machine.interrupts,
      (line, isPending, time) => this.timeline?.isReplaying || lines[line].record(time, steady(isPending), 'driven'),
    );
    const { interrupts, registers } = machine.cpu.core;
    tally.pendingChanged(registers.sr[SR.INTERRUPT], this.since);
    this.tally = interrupts.observer = tally;
    machine.interrupts.observer = (source, isAsserted) => tally.sourceChanged(source, isAsserted, machine.now);
    machine.onReset(() => tally.levelSeen(0));
  }

  /** The counts go back and forth with the chip. The traces keep the future, and the views stop at the present. */
  follow(timeline: Timeline): this {
    this.timeline = timeline;
    timeline.carry(this.tally);
    return this;
  }

  /** For after a change in the past, which has not been recorded yet. */
  dropFuture(): void {
    const { now, board, cpu } = this.machine;
    for (const trace of this.traces.values()) trace.dropAfter(now);
    for (const { number, name } of PADS) {
      const { wire, condition } = board.net(number);
      this.trace(name).record(now, wire.waveform, condition);
    }
    const pending = cpu.core.registers.sr[SR.INTERRUPT];
    CPU_INTERRUPTS.forEach((_, line) =>
      this.trace(lineChannel(line)).record(now, steady((pending & (1 << line)) !== 0), 'driven'),
    );
  }

  trace(channel: string): Trace {
    const trace = this.traces.get(channel);
    if (trace) return trace;
    throw new InputError(
      `There is no channel ${JSON.stringify(channel)}. Name a pad, such as GPIO4, or INT0 to INT31.`,
    );
  }
}

const recorders = new WeakMap<Machine, Recorder>();

/** The first call starts the recording. */
export function recorderOf(machine: Machine): Recorder {
  if (!recorders.has(machine)) recorders.set(machine, new Recorder(machine));
  return recorders.get(machine)!;
}
