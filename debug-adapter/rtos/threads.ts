import type { Machine } from '../../emulator/machine';
import { CPU_THREAD } from '../client';
import type { Program } from '../debuginfo/program';

export class Threads {
  constructor(
    readonly machine: Machine,
    readonly program: Program,
  ) {}

  /** The thread that has the CPU. */
  get currentId(): number {
    return CPU_THREAD.id;
  }
}
