import { SR } from '../../emulator/cpu/special-registers';
import { stringAt } from '../../emulator/firmware/bytes';
import type { ElfSymbol } from '../../emulator/firmware/elf';
import type { Machine } from '../../emulator/machine';
import type { DebugPort } from '../../emulator/memory/debug-port';
import type { Module } from '../debuginfo/module';
import { completeLayout, guardSize, inferLayout, ITEM, listEnd, type TaskLayout } from './task-layout';

export type TaskState = 'running' | 'ready' | 'blocked' | 'suspended' | 'deleted';

export interface Task {
  /** The address of its control block. */
  readonly block: number;
  readonly name: string;
  readonly state: TaskState;
  readonly priority: number;
  /** `start` is the lowest address. `end` needs debug information. */
  readonly stack: { readonly start: number; readonly end?: number };
  /** Where its registers were saved when it last lost the CPU. */
  readonly topOfStack: number;
}

/** The kernel's arrays of lists. A task that is in two has the state of the first. */
const LISTS: Readonly<Record<string, TaskState>> = {
  pxReadyTasksLists: 'ready',
  xPendingReadyList: 'ready',
  xDelayedTaskList1: 'blocked',
  xDelayedTaskList2: 'blocked',
  xSuspendedTaskList: 'suspended',
  xTasksWaitingTermination: 'deleted',
};
/** The second is the name from ESP-IDF 5.2 on. */
const CURRENT_TASK = ['pxCurrentTCB', 'pxCurrentTCBs'];
const IS_RUNNING = 'xSchedulerRunning';
const WANTED = new Set([...Object.keys(LISTS), ...CURRENT_TASK, IS_RUNNING]);

const MAX_LISTS = 256;
const MAX_TASKS = 1024;
const STACK_FILL = 0xa5;
const MAX_STACK_SIZE = 1024 * 1024;
const CHUNK = 256;
const WAITING_FOR_NOTIFICATION = 1;

/** Reads FreeRTOS's data by peeks, trusting none of it. */
export class Kernel {
  private readonly memory: DebugPort;
  private layout?: TaskLayout;

  private constructor(
    private readonly machine: Machine,
    private readonly app: Module,
    private readonly symbols: ReadonlyMap<string, ElfSymbol>,
    private readonly currentAt: number,
    private readonly listSize: number,
  ) {
    this.memory = machine.memory;
  }

  /** Undefined if the app has no FreeRTOS. */
  static of(machine: Machine, app: Module): Kernel | undefined {
    const symbols = new Map(app.elf.symbols.filter(({ name }) => WANTED.has(name)).map((each) => [each.name, each]));
    const current = CURRENT_TASK.map((name) => symbols.get(name)).find((symbol) => symbol !== undefined);
    const listSize = symbols.get('xDelayedTaskList1')?.size;
    return current && listSize ? new Kernel(machine, app, symbols, current.address, listSize) : undefined;
  }

  /** Undefined until the scheduler has started. */
  get current(): Task | undefined {
    // RAM still says "running" after a reset. THREADPTR is 0 then, until the first task is dispatched.
    if (this.machine.cpu.core.registers.sr[SR.THREADPTR] === 0) return undefined;
    const isRunning = this.symbols.get(IS_RUNNING);
    if (isRunning && this.word(isRunning.address) !== 1) return undefined;
    const block = this.word(this.currentAt);
    if (this.memory.peekWord(block) === undefined) return undefined;
    if (!this.layout) {
      const inferred = inferLayout(this.memory, block, this.listSize);
      this.layout = inferred && completeLayout(inferred, this.app);
    }
    return this.layout && this.read(block, 'running', this.layout);
  }

  get tasks(): Task[] {
    const { current, layout } = this;
    if (!current || !layout) return [];
    const tasks = new Map([[current.block, current]]);
    for (const [name, state] of Object.entries(LISTS)) {
      const { address = 0, size = 0 } = this.symbols.get(name) ?? {};
      for (let index = 0; index < Math.min(size / this.listSize, MAX_LISTS); index++) {
        for (const block of this.blocksIn(address + index * this.listSize, layout)) {
          if (!tasks.has(block) && tasks.size < MAX_TASKS) tasks.set(block, this.read(block, state, layout));
        }
      }
    }
    return [...tasks.values()];
  }

  /** The bytes of its stack that a task has never used, which still hold what the kernel filled them with. */
  headroomOf({ stack }: Task): number {
    for (let size = 0; ; size += CHUNK) {
      const bytes = this.memory.peek(stack.start + size, CHUNK);
      const used = bytes.findIndex((byte) => byte !== STACK_FILL);
      if (used >= 0) return size + used;
      if (bytes.length < CHUNK || size >= MAX_STACK_SIZE) return size + bytes.length;
    }
  }

  /** From both ends, so that a broken link loses nothing. */
  private *blocksIn(list: number, { stateItem, eventItem }: TaskLayout): Generator<number> {
    const end = list + listEnd(this.listSize);
    const guard = guardSize(this.listSize);
    for (const link of [ITEM.next, ITEM.previous]) {
      const seen = new Set([end]);
      for (let item = this.word(end + link) + guard; !seen.has(item); item = this.word(item + link) + guard) {
        const block = this.word(item + ITEM.owner);
        if (seen.size > MAX_TASKS || (item !== block + stateItem && item !== block + eventItem)) break;
        seen.add(item);
        yield block;
      }
    }
  }

  private read(block: number, listed: TaskState, layout: TaskLayout): Task {
    const { name, nameLength, priority, stack, endOfStack } = layout;
    return {
      block,
      name: stringAt(this.memory.peek(block + name, nameLength), 0).replace(/\p{Cc}/gu, '\ufffd'),
      // A task that waits with no time limit is kept among the suspended ones.
      state: listed === 'suspended' && this.isWaiting(block, layout) ? 'blocked' : listed,
      priority: this.word(block + priority),
      stack: { start: this.word(block + stack), end: endOfStack && this.word(block + endOfStack) },
      topOfStack: this.word(block),
    };
  }

  private isWaiting(block: number, { eventItem, notifyStates }: TaskLayout): boolean {
    if (this.word(block + eventItem + ITEM.container) !== 0) return true;
    const { offset = 0, count = 0 } = notifyStates ?? {};
    return this.memory.peek(block + offset, count).includes(WAITING_FOR_NOTIFICATION);
  }

  private word(address: number): number {
    return this.memory.peekWord(address) ?? 0;
  }
}
