import { CPU_INTERRUPTS } from '../../emulator/chip/interrupts';
import type { Explanation, Step } from '../protocol-views';
import type { SourceEvents } from './source-events';
import { blocked, explanation, list, note, open } from './steps';

/** All that decides whether one source reaches its handler. */
export interface InterruptFacts {
  readonly name: string;
  /** It is inside the CPU, and wired to its line. */
  readonly isInternal: boolean;
  readonly events?: SourceEvents;
  readonly line: number;
  readonly isPending: boolean;
  readonly isLineEnabled: boolean;
  readonly isInService: boolean;
  readonly cpuLevel: number;
  readonly isNmiMasked: boolean;
}

export const takesSources = (line: number): boolean => ['level', 'edge', 'nmi'].includes(CPU_INTERRUPTS[line].type);

function peripheralEnable({ events }: InterruptFacts): Step {
  const gate = 'Peripheral enable';
  if (!events) return note(gate, 'The emulator has no model that raises this source.');
  const { raw, enabled, enabledBy, obstacle } = events;
  if (obstacle) return blocked(gate, obstacle);
  if (enabledBy === undefined) return open(gate, 'Software raises it, and it needs no enable.');
  const ignored = raw.filter((event) => !enabled.includes(event));
  const aside = ignored.length > 0 ? ` Raised but not enabled: ${list(ignored)}.` : '';
  if (enabled.length === 0) return blocked(gate, `No event is enabled. Set ${enabledBy}.${aside}`);
  return open(gate, `Enabled: ${list(enabled)}.${aside}`);
}

function mapping({ name, line }: InterruptFacts): Step {
  const { type, level } = CPU_INTERRUPTS[line];
  const register = `PRO_${name}_MAP`;
  if (!takesSources(line)) {
    const text = `${register} is ${line}, the CPU's own ${type} line, so the source is disconnected. Map it to a level or edge line.`;
    return blocked('Mapping', text);
  }
  if (type === 'level' && name.endsWith('_EDGE_INT'))
    return blocked(
      'Mapping',
      `Line ${line} is level-triggered and misses this source's pulse. Map it to an edge line: 10, 22, 28 or 30.`,
    );
  return open(
    'Mapping',
    `Mapped to line ${line}: ${type === 'nmi' ? 'the NMI' : `${type}-triggered, at level ${level}`}.`,
  );
}

function intEnable({ line, isLineEnabled }: InterruptFacts): Step {
  return isLineEnabled
    ? open('INTENABLE', `Bit ${line} is set.`)
    : blocked('INTENABLE', `Bit ${line} of the CPU's INTENABLE is clear. Set it, as esp_intr_enable() does.`);
}

function currentLevel({ line, cpuLevel, isInService }: InterruptFacts): Step {
  const gate = 'Current level';
  const { level } = CPU_INTERRUPTS[line];
  if (level > cpuLevel) return open(gate, `The CPU is at level ${cpuLevel}, below the line's level ${level}.`);
  if (isInService) return note(gate, `Its handler is running, so another request waits until that returns.`);
  const text = `The CPU is at level ${cpuLevel}, which masks level ${level}: it is in a handler or a critical section. The request waits until PS.INTLEVEL drops and PS.EXCM is clear.`;
  return blocked(gate, text);
}

function nmiMask({ isNmiMasked }: InterruptFacts): Step {
  return isNmiMasked
    ? blocked('NMI mask', 'INTERRUPT.CLOCK_GATE.PRO_NMI_MASK_HW is set. Clear it.')
    : open('NMI mask', 'Clear. INTENABLE and the current level do not apply to the NMI.');
}

/** The gates from the peripheral to the handler, in order. */
export function explainInterrupt(facts: InterruptFacts): Explanation {
  const { name, line, isInternal, isInService, isPending } = facts;
  const toLine = isInternal
    ? [open('Mapping', `Wired to line ${line} inside the CPU.`)]
    : [peripheralEnable(facts), mapping(facts)];
  const inCpu = CPU_INTERRUPTS[line].type === 'nmi' ? [nmiMask(facts)] : [intEnable(facts), currentLevel(facts)];
  const steps = isInternal || takesSources(line) ? [...toLine, ...inCpu] : toLine;
  const state = isInService
    ? 'Its handler is running'
    : isPending
      ? 'Pending: the CPU is about to take it'
      : 'Every gate is open: waiting for an event';
  return explanation(name, steps, state);
}
