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
  block('The radio', 0x3f40_5000, 0x2000, [0xf0, 0x1090]),
  block('The FRC timer', 0x3f40_7000, 0x1000),
  block('SENS (ADC, DAC, touch and temperature sensor)', 0x3f40_8800, 0x400, [0x08, 0x0c, 0x10, 0x2c, 0x3c, 0x144]),
  block('RTC_I2C', 0x3f40_8c00, 0x400),
  block('I2S0', 0x3f40_f000, 0x1000, [0x08, 0xa4, 0xa8, 0xac, 0xb0]),
  block('The radio', 0x3f41_c000, 0x2000, [0xcd4, 0x1054]),
  block('SPI2', 0x3f42_4000, 0x1000),
  block('SPI3', 0x3f42_5000, 0x1000),
  block('TWAI', 0x3f42_b000, 0x1000),
  block('The radio', 0x3f43_3000, 0x3000),
  block('AES', 0x3f43_a000, 0x1000),
  block('RSA', 0x3f43_c000, 0x1000),
  block('Digital Signature', 0x3f43_d000, 0x1000),
  block('HMAC', 0x3f43_e000, 0x1000),
  block('Crypto DMA', 0x3f43_f000, 0x1000),
  block(
    'APB_SARADC (the ADC controller)',
    0x3f44_0000,
    0x1000,
    [0x00, 0x04, 0x08, 0x18, 0x1c, 0x20, 0x24, 0x28, 0x2c, 0x30, 0x34, 0x5c],
  ),
  block('ASSIST_DEBUG', 0x3f4c_e000, 0x1000, [0x58, 0x5c, 0x6c]),
  block('Dedicated GPIO', 0x3f4c_f000, 0x1000),
];
