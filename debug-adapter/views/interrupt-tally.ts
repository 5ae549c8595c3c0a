import { CPU_INTERRUPTS, INTERRUPT_SOURCES, TIMER_LINES } from '../../emulator/chip/interrupts';
import { clone, type Saveable } from '../../emulator/core/state';
import type { Ticks } from '../../emulator/core/time';
import type { InterruptObserver } from '../../emulator/cpu/interrupts';
import { forEachBit } from '../../emulator/peripherals/gpio/input-bank';
import type { InterruptMatrix } from '../../emulator/peripherals/interrupt-matrix';
import { takesSources } from './explain-interrupt';

/** The sources inside the CPU. They are numbered after those of the matrix. */
export const INTERNAL_SOURCES = CPU_INTERRUPTS.flatMap(({ type }, line) => {
  const timer = TIMER_LINES.findIndex((each) => each === line);
  return takesSources(line) ? [] : [{ line, name: timer < 0 ? `${type.toUpperCase()}_${line}` : `CCOMPARE${timer}` }];
});

const INTERNAL_BY_LINE = new Map(INTERNAL_SOURCES.map(({ line }, index) => [line, INTERRUPT_SOURCES.length + index]));

export interface SourceTally {
  raised: number;
  /** The requests that the CPU entered a vector for. */
  taken: number;
  /** From the request to the vector. */
  worstLatency?: Ticks;
}

interface Service {
  readonly level: number;
  readonly lines: number;
  readonly sources: readonly number[];
}

interface Saved {
  readonly sources: readonly SourceTally[];
  readonly serving: readonly Service[];
  readonly waiting: readonly (readonly [number, Ticks])[];
  readonly pending: number;
}

/** Counts each source's requests, times their wait, and follows which are being served. */
export class InterruptTally implements InterruptObserver, Saveable<Saved> {
  readonly sources: readonly SourceTally[] = [...INTERRUPT_SOURCES, ...INTERNAL_SOURCES].map(() => ({
    raised: 0,
    taken: 0,
    worstLatency: undefined,
  }));
  levelInService = 0;
  /** The handlers that have been entered and not left, innermost last. */
  private serving: Service[] = [];
  /** Since when each source has waited for the CPU. */
  private waiting = new Map<number, Ticks>();
  private pending = 0;

  constructor(
    private readonly matrix: InterruptMatrix,
    private readonly onLineChange: (line: number, isPending: boolean, time: Ticks) => void,
  ) {}

  get linesInService(): number {
    return this.serving.reduce((all, { lines }) => all | lines, 0);
  }

  isInService(source: number): boolean {
    return this.serving.some(({ sources }) => sources.includes(source));
  }

  lineOf(source: number): number {
    const { length } = INTERRUPT_SOURCES;
    return source < length ? this.matrix.lineOf(source) : INTERNAL_SOURCES[source - length].line;
  }

  sourceChanged(source: number, isAsserted: boolean, time: Ticks): void {
    if (isAsserted) {
      this.sources[source].raised++;
      if (!this.waiting.has(source)) this.waiting.set(source, time);
    } else if (!this.isLatched(source)) {
      this.waiting.delete(source);
    }
  }

  pendingChanged(lines: number, time: Ticks): void {
    const changed = lines ^ this.pending;
    if (changed === 0) return;
    this.pending = lines;
    forEachBit(changed, (line) => {
      const isPending = (lines & (1 << line)) !== 0;
      this.onLineChange(line, isPending, time);
      const internal = INTERNAL_BY_LINE.get(line);
      if (internal !== undefined) this.sourceChanged(internal, isPending, time);
      else if (!isPending && CPU_INTERRUPTS[line].type !== 'level') this.forgetLatched(line);
    });
  }

  taken(lines: number, level: number, time: Ticks): void {
    this.levelSeen(level - 1);
    const sources: number[] = [];
    for (const [source, since] of this.waiting) {
      const line = this.lineOf(source);
      if ((lines & (1 << line)) === 0 || (source < INTERRUPT_SOURCES.length && !takesSources(line))) continue;
      const tally = this.sources[source];
      tally.taken++;
      tally.worstLatency = Math.max(tally.worstLatency ?? 0, time - since);
      this.waiting.delete(source);
      sources.push(source);
    }
    this.serving.push({ level, lines, sources });
    this.levelInService = level;
  }

  /** A handler has ended once the CPU is below its level, whether it returned or switched tasks. */
  levelSeen(level: number): void {
    while (this.levelInService > level) {
      this.serving.pop();
      this.levelInService = this.serving.at(-1)?.level ?? 0;
    }
  }

  save(): Saved {
    return {
      sources: clone(this.sources),
      serving: [...this.serving],
      waiting: [...this.waiting],
      pending: this.pending,
    };
  }

  restore({ sources, serving, waiting, pending }: Saved): void {
    sources.forEach((saved, source) => Object.assign(this.sources[source], saved));
    this.serving = [...serving];
    this.waiting = new Map(waiting);
    this.pending = pending;
    this.levelInService = serving.at(-1)?.level ?? 0;
  }

  /** An edge line remembers a request that its source has withdrawn. */
  private isLatched(source: number): boolean {
    const line = this.lineOf(source);
    return ['edge', 'nmi'].includes(CPU_INTERRUPTS[line].type) && (this.pending & (1 << line)) !== 0;
  }

  private forgetLatched(line: number): void {
    for (const source of this.waiting.keys()) if (this.lineOf(source) === line) this.waiting.delete(source);
  }
}
