import { Session } from './session';

/** Serves one client, and ends the process when it goes away. The working folder is the workspace. */
export function serveOnStandardStreams(): void {
  const session = new Session(process.stdin, process.stdout, process.cwd());
  // So that flash which is kept between runs is saved first.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => session.close());
}
