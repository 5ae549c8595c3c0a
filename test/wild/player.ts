import assert from 'node:assert/strict';
import { InputError } from '../../emulator/core/errors';
import { fromMicroseconds } from '../../emulator/core/time';
import type { MachineOptions } from '../../emulator/machine';
import { BenchChip } from '../support/bench-chip';
import type { Action } from './actions';

/** Several listeners on the fastest clock stay under this. Events that refire at one instant do not. */
const MAX_EVENTS_PER_MICROSECOND = 3000;
/** A `run` action ends early after this many, which keeps fast signals cheap to test. */
const EVENTS_PER_RUN = 200;
/** And after this many ticks, unless the CPU is idle. */
const MAX_BUSY_TICKS = 1 << 14;

/** A chip that carries out actions, and fails when its events come too thickly. */
export class Player extends BenchChip {
  /** What could be seen from outside after each action. */
  readonly log: string[] = [];
  /** When each `run` action ended, by its index. Given those of another player, this one runs to the same times. */
  readonly ends: number[];
  /** How to get to a time. */
  runTo = (end: number) => void this.machine.run(end);
  private allowance = Infinity;
  private window = { start: 0, events: 0 };

  constructor(options: Partial<MachineOptions>, ends: number[] = []) {
    super(options);
    this.ends = ends;
    this.machine.onReset(() => this.allowance < Infinity && this.machine.cpu.requestStop());
    for (const timer of this.machine['sim'].scheduler['timers']) {
      const { fire } = timer;
      Object.assign(timer, { fire: () => (fire(), this.countEvent(fire)) });
    }
  }

  play(action: Action, index?: number) {
    this.output = '';
    const result = this.perform(action, index);
    if (index !== undefined) this.log[index] = `${result} at ${this.machine.now}, printing ${this.output}`;
  }

  private perform(action: Action, index?: number) {
    const { machine } = this;
    switch (action.kind) {
      case 'write':
        return this.write(action.address, (this.bits(action.address) & action.kept) | action.value, action.size);
      case 'read':
        return this.read(action.address);
      case 'input':
        return refusalOf(() => machine.input(action.input));
      case 'run':
        return refusalOf(() => this.run(action.ticks, index)) ?? machine.cpu.core.registers.pc;
    }
  }

  private run(ticks: number, index = -1) {
    const { machine, ends } = this;
    if (index >= 0 && index in ends) return this.runTo(ends[index]);
    if (index < 0) ticks = Math.min(ticks, MAX_BUSY_TICKS);
    this.allowance = index < 0 ? 10 : EVENTS_PER_RUN;
    const run = (length: number) => machine.run((ends[index] = machine.now + length));
    const isIdle = () =>
      machine.cpu.core.state.waitingForInterrupt || machine.cpu.isHeld || !machine.clocks.cpu.running;
    try {
      if (run(isIdle() ? ticks : Math.min(ticks, MAX_BUSY_TICKS)) === 'requested') run(1);
    } finally {
      this.allowance = Infinity;
    }
  }

  private countEvent(fire: () => void) {
    const { now, cpu } = this.machine;
    if (--this.allowance === 0) cpu.requestStop();
    if (Math.abs(now - this.window.start) >= fromMicroseconds(1)) this.window = { start: now, events: 0 };
    if (++this.window.events > MAX_EVENTS_PER_MICROSECOND)
      assert.fail(`Too many events in ${now - this.window.start} ticks, the last being ${fire}`);
  }
}

/** A refusal in words is the one way in which the emulator may throw. */
function refusalOf(act: () => void) {
  try {
    return void act();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
