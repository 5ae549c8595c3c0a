import { Cause, DEBUG_LEVEL, NMI_LEVEL } from '../../emulator/cpu/exceptions';

export function describeLevel(level: number): string {
  if (level === DEBUG_LEVEL) return 'debug exception';
  return level === NMI_LEVEL ? 'non-maskable interrupt' : `interrupt, level ${level}`;
}

/** For an EXCCAUSE. One that is no longer known is taken for an interrupt, since faults seldom nest. */
export function describeCause(cause: number | undefined): string {
  if (cause === undefined || cause === Cause.Level1Interrupt) return 'interrupt';
  const [name] = Object.entries(Cause).find(([, number]) => number === cause) ?? [`cause ${cause}`];
  return `exception: ${name}`;
}
