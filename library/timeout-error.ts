import type { Chip } from './api';

const SHOWN_LINES = 20;
const SHOWN_CHARACTERS = 2000;
const SHOWN_FINDINGS = 5;
// eslint-disable-next-line no-control-regex -- Firmware's escape sequences must not act on the reader's terminal.
const CONTROLS = /\x1b\[[\d;?]*[A-Za-z]|[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;

export class TimeoutError extends Error {
  override readonly name = 'TimeoutError';
}

/** Says what a person would look at first: the end of the console, and the findings. */
export function timedOut(what: string, timeout: number, { output, findings }: Chip): TimeoutError {
  const printed = output.slice(-SHOWN_CHARACTERS).replace(CONTROLS, '').trimEnd();
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
  const lines = [
    `${what} within ${timeout} simulated seconds. ${printed ? 'The console ends:' : 'Nothing was printed.'}`,
    ...indented(printed ? printed.split('\n').slice(-SHOWN_LINES) : []),
    ...(findings.length > 0 ? ['Findings:'] : []),
    ...indented(findings.slice(-SHOWN_FINDINGS).map(({ message }) => message)),
  ];
  return new TimeoutError(lines.join('\n'));
}
