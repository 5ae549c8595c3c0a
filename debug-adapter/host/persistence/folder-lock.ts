import { existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../emulator/core/errors';

const HEARTBEAT_MILLISECONDS = 2000;
/** A process id proves nothing once it is reused, or from another machine. A lock that nobody renews lapses. */
const LAPSE_MILLISECONDS = 15_000;
/** Two runs that start together see each other and both step back, for different times. */
const ATTEMPTS = 4;
const LOCK_NAME = /^lock\.(\d+)\.[\da-z]+\.(.*)$/;

const thisMachine = (): string => hostname().replace(/[^\w-]/g, '_');

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * Makes one run the only user of a folder. Each run first leaves a file of its own and then looks for others, so there
 * is no moment at which two can both take over from a run that was killed.
 */
export class FolderLock {
  /** Unlike any other run's. */
  readonly id = `${process.pid}.${Math.random().toString(36).slice(2)}0`;
  private readonly name = `lock.${this.id}.${thisMachine()}`;
  private readonly path: string;
  private readonly heartbeat: NodeJS.Timeout;

  /** Throws InputError if another run has the folder. */
  constructor(readonly folder: string) {
    this.path = join(folder, this.name);
    for (let attempt = 1; ; attempt++) {
      writeFileSync(this.path, '');
      const rival = this.findRival();
      if (rival === undefined) break;
      rmSync(this.path, { force: true });
      if (attempt === ATTEMPTS)
        throw new InputError(`${folder} is in use by another run (${rival}). End that run, or choose another folder.`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10 + Math.random() * 40);
    }
    this.heartbeat = setInterval(() => this.renew(), HEARTBEAT_MILLISECONDS).unref();
  }

  /** False once the lock has lapsed and been taken, as it can while this process is suspended, or has been deleted. */
  renew(): boolean {
    try {
      utimesSync(this.path, new Date(), new Date());
      return true;
    } catch {
      return existsSync(this.path);
    }
  }

  release(): void {
    clearInterval(this.heartbeat);
    rmSync(this.path, { force: true });
  }

  /** Removes the locks of runs that have gone, and describes one that has not. */
  private findRival(): string | undefined {
    // The folder's own clock, which on a network drive is not ours.
    const now = statSync(this.path).mtimeMs;
    for (const name of readdirSync(this.folder)) {
      const [, pid, machine] = LOCK_NAME.exec(name) ?? [];
      if (pid === undefined || name === this.name) continue;
      const path = join(this.folder, name);
      const renewed = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;
      const isHere = machine === thisMachine();
      if (Math.abs(now - renewed) < LAPSE_MILLISECONDS && (!isHere || isRunning(Number(pid))))
        return isHere ? `process ${pid}` : `process ${pid} on ${machine}`;
      rmSync(path, { force: true });
    }
    return undefined;
  }
}
