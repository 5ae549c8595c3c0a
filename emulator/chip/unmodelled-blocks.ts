import type { Range } from './memory-map';

export interface UnmodelledBlock extends Range {
  readonly name: string;
  /** Registers that start-up code sets for power and entropy, without relying on the block. They are not reported. */
  readonly startUpOffsets: readonly number[];
}

function block(name: string, start: number, size: number, startUpOffsets: number[] = []): UnmodelledBlock {
  return { name, start, end: start + size, startUpOffsets };
}

/** The blocks that have no model, at their PeriBus1 addresses. */
export const UNMODELLED_BLOCKS: readonly UnmodelledBlock[] = [
  block('The FRC timer', 0x3f40_7000, 0x1000),
  block('RTC_I2C', 0x3f40_8c00, 0x400),
  // ESP-IDF has the ROM flush its USB console as if it were a fourth UART, whose status registers would be here.
  block('The peripheral space at 0x3f430000', 0x3f43_0000, 0x1000, [0x1c, 0x68]),
  block('ASSIST_DEBUG', 0x3f4c_e000, 0x1000, [0x58, 0x5c, 0x6c]),
];
