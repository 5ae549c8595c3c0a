import type { DebugPort } from '../../emulator/memory/debug-port';
import type { Module } from '../debuginfo/module';

/** Offsets in FreeRTOS's ListItem_t, after any integrity word. */
export const ITEM = { value: 0, next: 4, previous: 8, owner: 12, container: 16, size: 20 } as const;
/** A List_t has a count, an index and an end marker. With integrity checks, it and each item have two words more. */
const LIST = { end: 8, size: 20 } as const;
const MAX_PORT_WORDS = 4;
const DEFAULT_NAME_LENGTH = 16;
const MAX_ARRAY_SIZE = 256;

/** Offsets in a task control block. */
export interface TaskLayout {
  /** Those of the two list items are of their `value`. */
  readonly stateItem: number;
  readonly eventItem: number;
  readonly priority: number;
  readonly stack: number;
  readonly name: number;
  readonly nameLength: number;
  /** These two depend on many options, and only the debug information has them. */
  readonly endOfStack?: number;
  readonly notifyStates?: { readonly offset: number; readonly count: number };
}

/** The size of the word that CONFIG_FREERTOS_USE_LIST_DATA_INTEGRITY_CHECK_BYTES puts at each end of a structure. */
export const guardSize = (listSize: number): number => (listSize > LIST.size ? 4 : 0);

/** The offset of the `value` of a list's end marker. */
export const listEnd = (listSize: number): number => LIST.end + 2 * guardSize(listSize);

/**
 * A block starts with the stack pointer and a few words of the port's. Then come two list items, which point back at
 * it and so give themselves away, and members whose order has never changed.
 */
export function inferLayout(memory: DebugPort, block: number, listSize: number): TaskLayout | undefined {
  const guard = guardSize(listSize);
  for (let stateItem = 4 + guard; stateItem <= 4 + guard + MAX_PORT_WORDS * 4; stateItem += 4) {
    const eventItem = stateItem + ITEM.size + 2 * guard;
    if ([stateItem, eventItem].some((item) => memory.peekWord(block + item + ITEM.owner) !== block)) continue;
    const priority = eventItem + ITEM.size + guard;
    return { stateItem, eventItem, priority, stack: priority + 4, name: priority + 8, nameLength: DEFAULT_NAME_LENGTH };
  }
  return undefined;
}

/** Adds what the debug information knows, if there is any. */
export function completeLayout(layout: TaskLayout, app: Module): TaskLayout {
  const block = app.structNamed('tskTaskControlBlock', app.addressOf('vTaskSwitchContext'));
  if (!block) return layout;
  const notifyState = block.offsetOf('ucNotifyState') ?? block.offsetOf('eNotifyState');
  return {
    ...layout,
    name: block.offsetOf('pcTaskName') ?? layout.name,
    nameLength: Math.min(block.sizeOf('pcTaskName') ?? layout.nameLength, MAX_ARRAY_SIZE),
    endOfStack: block.offsetOf('pxEndOfStack'),
    notifyStates:
      notifyState === undefined
        ? undefined
        : { offset: notifyState, count: Math.min(block.sizeOf('ucNotifyState') ?? 1, MAX_ARRAY_SIZE) },
  };
}
