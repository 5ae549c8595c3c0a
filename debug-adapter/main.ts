import { Session } from './session';

/** Serves one client, and ends the process when it goes away. The working folder is the workspace. */
export function serveOnStandardStreams(): void {
  new Session(process.stdin, process.stdout, process.cwd());
}
