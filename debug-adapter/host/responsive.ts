import type { Machine } from '../../emulator/machine';

/** Some tens of milliseconds of host time. */
const TURNS_PER_RUN = 20_000;

/**
 * The pacer sizes a stretch by the one before, but a quiet chip can turn into a storm of resets, faults or edges that
 * would take minutes. This ends such a stretch early, so that pause and Ctrl+C are heard.
 */
export function keepResponsive(machine: Machine): void {
  machine.cpu.maxTurns = TURNS_PER_RUN;
  machine.onReset(() => machine.cpu.requestStop());
}
