import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Machine } from '../../emulator/machine';
import { CPU_THREAD } from '../client';
import type { Program } from '../debuginfo/program';
import { Kernel, type Task } from './kernel';

/** Firmware may create and delete tasks for ever. */
const MAX_REMEMBERED = 4096;

/** A new task may get the control block of a deleted one. */
const identityOf = ({ block, stack, name }: Task): string => `${block} ${stack.start} ${name}`;

/** FreeRTOS's tasks once its scheduler runs, and else the CPU alone. */
export class Threads {
  private readonly kernel?: Kernel;
  private readonly ids = new Map<string, number>();
  private nextId = CPU_THREAD.id + 1;

  constructor(machine: Machine, { app }: Program) {
    this.kernel = app && Kernel.of(machine, app);
  }

  /** The task that has the CPU, or that a running handler will return to. */
  get currentTask(): Task | undefined {
    return this.kernel?.current;
  }

  /** The thread that has the CPU. */
  get currentId(): number {
    const task = this.currentTask;
    return task ? this.idOf(task) : CPU_THREAD.id;
  }

  task(id: number): Task | undefined {
    return this.kernel?.tasks.find((task) => this.idOf(task) === id);
  }

  /** In the order of their ids, so that rows keep their places from stop to stop. */
  list(): DebugProtocol.Thread[] {
    const { kernel } = this;
    const tasks = kernel?.tasks ?? [];
    if (!kernel || tasks.length === 0) return [CPU_THREAD];
    return tasks
      .map((task) => ({ id: this.idOf(task), name: describe(task, kernel.headroomOf(task)) }))
      .sort((a, b) => a.id - b.id);
  }

  private idOf(task: Task): number {
    const identity = identityOf(task);
    const id = this.ids.get(identity) ?? this.nextId++;
    // The map is kept in the order of last use.
    this.ids.delete(identity);
    this.ids.set(identity, id);
    const [oldest] = this.ids.keys();
    if (this.ids.size > MAX_REMEMBERED) this.ids.delete(oldest);
    return id;
  }
}

function describe({ name, state, priority }: Task, headroom: number): string {
  const stack = headroom === 0 ? 'stack used up' : `${headroom} B of stack free`;
  return `${name || 'unnamed'} (${state}, priority ${priority}, ${stack})`;
}
