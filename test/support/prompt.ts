import type { Session } from './firmware-set';

/** Types a line at a Python prompt, and gives what is printed before the next prompt. `meanwhile` runs after 0.3 s. */
export function evaluate(session: Session, line: string, meanwhile?: () => void) {
  session.type(`${line}\r`);
  session.waitFor(`${line}\r\n`, 5);
  const start = session.output.lastIndexOf(`${line}\r\n`) + line.length;
  if (meanwhile) {
    session.run(0.3);
    meanwhile();
  }
  session.waitFor('>>> ', 10);
  return session.output.slice(start, session.output.lastIndexOf('>>> ')).trim();
}
