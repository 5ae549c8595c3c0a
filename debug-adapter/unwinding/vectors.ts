import { NMI_LEVEL, Vector } from '../../emulator/cpu/exceptions';
import { PS, SR } from '../../emulator/cpu/special-registers';
import { describeCause, describeLevel } from './causes';
import type { CpuImage } from './cpu-image';
import type { Outer } from './links';

const VECTOR_SIZE = 0x40;

/** How far the PC is into an interrupt's or a general exception's vector. Undefined anywhere else. */
export function offsetInVector(image: CpuImage): number | undefined {
  const offset = image.pc - image.sr(SR.VECBASE);
  const isInVector = offset >= Vector.level(2) && offset < Vector.double + VECTOR_SIZE;
  return isInVector && image.sr(SR.PS) & PS.EXCM ? offset % VECTOR_SIZE : undefined;
}

/** Undoes what the CPU did to enter the vector that it is in. */
export function beforeVector(handler: CpuImage): Outer {
  const image = handler.copy();
  const vector = (image.pc - image.sr(SR.VECBASE)) & -VECTOR_SIZE;
  const level = 2 + (vector - Vector.level(2)) / VECTOR_SIZE;
  if (vector === Vector.double) {
    image.pc = image.sr(SR.DEPC);
    return { image, interruptedBy: 'double exception' };
  }
  if (level <= NMI_LEVEL) {
    image.pc = image.sr(SR.EPC + level);
    image.setSpecial(SR.PS, image.special(SR.EPS + level));
    return { image, interruptedBy: describeLevel(level) };
  }
  image.pc = image.sr(SR.EPC + 1);
  image.setSpecial(SR.PS, image.sr(SR.PS) & ~PS.EXCM);
  return { image, interruptedBy: describeCause(image.valueOf(image.special(SR.EXCCAUSE))) };
}
