import type { Ticks } from '../../emulator/core/time';
import type { Machine } from '../../emulator/machine';
import type { Tripwires } from '../breakpoints/tripwires';
import { isSameLine, type Origin, type Outlook } from '../execution/origin';
import type { Stop } from '../execution/plan';
import type { Granularity } from '../execution/stepper';
import type { Timeline } from './timeline';
import { Traveller, type Journey, type Quarry } from './traveller';

const CALL_LENGTH = 3;
const DONE: Stop = { reason: 'step' };

/** Plans the ways of going backwards. Each is a search of the past for the last time that something happened. */
export class Reverser {
  private readonly traveller: Traveller;

  constructor(
    private readonly machine: Machine,
    private readonly timeline: Timeline,
    private readonly tripwires: Tripwires,
  ) {
    this.traveller = new Traveller(machine, timeline);
  }

  /** To the last thing that would have stopped a run. */
  *continue(): Journey<Stop> {
    const { machine, tripwires } = this;
    tripwires.arm(false);
    const sighting = yield* this.traveller.findLast(machine.now, {
      arm: (isArmed) => tripwires.arm(isArmed),
      find: (reason) =>
        tripwires.take('backwards') ??
        (reason === 'breakpoint' ? tripwires.stopAt(machine.cpu.core.registers.pc, 'backwards') : undefined),
    });
    if (!sighting) return yield* this.toStart();
    yield* this.traveller.goTo(sighting.time);
    return sighting.found;
  }

  *goTo(time: Ticks, stop: Stop): Journey<Stop> {
    this.tripwires.arm(false);
    yield* this.traveller.goTo(time);
    return stop;
  }

  /** To just before the instruction that has just run. */
  *undo(stop: Stop): Journey<Stop> {
    this.tripwires.arm(false);
    yield* this.traveller.goBefore(this.machine.now);
    return { ...stop, isOverdue: false };
  }

  /** To what this frame did last, passing over its calls and other tasks. From its start, to its call. */
  *step(origin: Origin, granularity: Granularity): Journey<Stop> {
    this.tripwires.arm(false);
    const symbol = origin.module?.functions.at(origin.pc);
    const isCalled = origin.outer?.isCaller ?? false;
    // Vectors and other bare code are not entered by a call, so there is no frame to stay in.
    if (!symbol?.size || (!isCalled && origin.pc === symbol.address)) return yield* this.undo(DONE);
    const entry = isCalled && origin.outer ? origin.outer.pc - CALL_LENGTH : symbol.address;
    const { now } = this.machine;
    if (granularity === 'line' && origin.line) return yield* this.toLineBefore(now, origin, entry);
    const everyByte = Array.from({ length: symbol.size }, (_, offset) => symbol.address + offset);
    const sighting = yield* this.traveller.findLast(now, this.inFrame(origin, [entry, ...everyByte]));
    if (!sighting) return yield* this.toStart();
    yield* this.traveller.goTo(sighting.time);
    return DONE;
  }

  private *toLineBefore(now: Ticks, origin: Origin, entry: number): Journey<Stop> {
    const { traveller } = this;
    const statements = origin.statements();
    const where = (isWanted: (outlook: Outlook) => boolean): number[] =>
      [...statements].flatMap(([address, outlook]) => (isWanted(outlook) ? [address] : []));

    const last = yield* traveller.findLast(now, this.inFrame(origin, [entry, ...statements.keys()]));
    if (!last) return yield* this.toStart();
    const line = last.found === entry ? undefined : statements.get(last.found)?.line;
    if (!line) {
      yield* traveller.goTo(last.time);
      return DONE;
    }
    // The line may have several statements, or be a loop. It began just after the last statement of another.
    const others = where((outlook) => !isSameLine(outlook.line, line));
    const before = yield* traveller.findLast(last.time, this.inFrame(origin, [entry, ...others]));
    yield* traveller.goTo(before?.time ?? this.timeline.start);
    const own = where((outlook) => isSameLine(outlook.line, line));
    const first = yield* traveller.findNext(last.time, this.inFrame(origin, own));
    return { ...DONE, line, hiddenInlines: statements.get(first?.found ?? last.found)?.hiddenInlines };
  }

  private *toStart(): Journey<Stop> {
    const { start } = this.timeline;
    yield* this.traveller.goTo(start);
    return { reason: 'entry', description: start === 0 ? 'Back at power-on' : 'Back at the start of the history' };
  }

  /** Finds the address. A frame's stack pointer lies between its lowest value and its caller's. */
  private inFrame({ stackPointer = 0, outer }: Origin, addresses: readonly number[]): Quarry<number> {
    const { registers } = this.machine.cpu.core;
    const highest = (outer?.isCaller ? outer.stackPointer : undefined) ?? stackPointer;
    const [entry] = addresses;
    return {
      arm: (isArmed) => this.tripwires.arm(false, isArmed ? addresses : []),
      find(reason) {
        const current = registers.a(1) >>> 0;
        // With no caller to go by, the stack pointer at the function's first instruction is unknown.
        const isInFrame =
          (current >= stackPointer && current <= highest) || (!outer?.isCaller && registers.pc === entry);
        return reason === 'breakpoint' && isInFrame ? registers.pc : undefined;
      },
    };
  }
}
