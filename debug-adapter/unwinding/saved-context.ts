import { PS_BITS, SR } from '../../emulator/cpu/special-registers';
import type { Machine } from '../../emulator/machine';
import { CpuImage, WINDOW_SIZE } from './cpu-image';
import { returnAddress, type Outer } from './links';

/** Offsets in ESP-IDF's XtExcFrame. Its XtSolFrame starts the same way, and has 0 in `exit`. */
const SAVED = { exit: 0, pc: 4, ps: 8, a0: 12, a1: 16 } as const;
/** The size of an XtExcFrame depends on the version and its options. */
const FRAME_SIZE = { min: 0x50, max: 0x200 } as const;

/** Takes the registers from the XtExcFrame at `address`. */
function restore(image: CpuImage, address: number): CpuImage | undefined {
  const pc = image.valueOf(image.load(address, SAVED.pc));
  if (pc === undefined) return undefined;
  image.pc = pc;
  image.setSpecial(SR.PS, image.load(address, SAVED.ps));
  for (let index = 0; index < WINDOW_SIZE; index++) image.set(index, image.load(address, SAVED.a0 + index * 4));
  return image;
}

/** What a handler has interrupted, if its stack pointer is at an XtExcFrame. For handlers that never return. */
export function contextOnStack(handler: CpuImage): CpuImage | undefined {
  const address = handler.a(1);
  if (address === undefined) return undefined;
  const [ps = -1, stackPointer = 0] = [SAVED.ps, SAVED.a1].map((at) => handler.valueOf(handler.load(address, at)));
  const size = stackPointer - address;
  const isFrame = (ps & ~PS_BITS) === 0 && size >= FRAME_SIZE.min && size <= FRAME_SIZE.max && size % 16 === 0;
  return isFrame ? restore(handler.copy(), address) : undefined;
}

/** The innermost frame of a FreeRTOS task that is not running, from its `pxTopOfStack`. */
export function contextOfTask(machine: Machine, topOfStack: number): Outer | undefined {
  const image = CpuImage.blank(machine, 0);
  if (machine.memory.peekWord(topOfStack + SAVED.exit) !== 0) return restore(image, topOfStack) && { image };
  // It gave up the CPU itself, so it goes on by returning from vPortYield.
  const link = machine.memory.peekWord(topOfStack + SAVED.pc) ?? 0;
  const callSize = link >>> 30;
  if (callSize === 0) return undefined;
  image.pc = returnAddress(link);
  image.set(1, topOfStack);
  image.leaveWindow(callSize);
  return { image, callSize };
}
