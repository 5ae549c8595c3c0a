import type { Block } from '../declare';
import { GROUPS } from '../groups/all';
import { I2C0, I2C1 } from '../registers/i2c';
import { SPI0, SPI1 } from '../registers/spi-mem';
import { TIMG0, TIMG1 } from '../registers/timg';
import { UART0, UART1 } from '../registers/uart';
import * as pins from './pins';
import type { ChipReading } from './reading';
import * as serial from './serial';
import * as system from './system';
import * as timing from './timing';
import { sentence } from './words';

const SUMMARIES: Readonly<Record<string, ((chip: ChipReading) => string) | undefined>> = {
  ANALOG_I2C: system.summariseAnalogBus,
  CP_DMA: system.summariseCopyDma,
  EFUSE: system.summariseEfuses,
  EXTMEM: system.summariseCaches,
  GPIO: pins.summariseGpio,
  GPIO_SD: pins.summariseSigmaDelta,
  I2C0: (chip) => serial.summariseI2c(chip, I2C0),
  I2C1: (chip) => serial.summariseI2c(chip, I2C1),
  INTERRUPT: system.summariseInterrupts,
  IO_MUX: pins.summariseIoMux,
  LEDC: timing.summariseLedc,
  MMU_TABLE: system.summariseMmu,
  PCNT: timing.summarisePulseCounter,
  RMT: timing.summariseRmt,
  RNG: () => 'a new number at each read',
  RTC_CNTL: system.summariseRtcControl,
  RTC_IO: pins.summariseRtcIo,
  SENSITIVE: system.summarisePermissions,
  SHA: system.summariseSha,
  SPI0: (chip) => serial.summariseSpi(chip, SPI0),
  SPI1: (chip) => serial.summariseSpi(chip, SPI1),
  SYSCON: system.summariseSyscon,
  SYSTEM: system.summariseSystem,
  SYSTIMER: timing.summariseSystemTimer,
  TIMG0: (chip) => timing.summariseTimerGroup(chip, TIMG0),
  TIMG1: (chip) => timing.summariseTimerGroup(chip, TIMG1),
  UART0: (chip) => serial.summariseUart(chip, UART0),
  UART1: (chip) => serial.summariseUart(chip, UART1),
  UHCI0: serial.summariseUhci,
  USB: serial.summariseUsb,
  USB_WRAP: serial.summariseUsbWrapper,
  ...Object.fromEntries(GROUPS.flatMap(({ summaries }) => Object.entries(summaries))),
};

/** What a clocked block is doing, in one line. */
export function summarise(chip: ChipReading, block: Block): string {
  const status = block.registers.INT_ST;
  return sentence([
    SUMMARIES[block.name]?.(chip) ?? block.description,
    status && chip.peek(block, status.offset) !== 0 && 'interrupt raised',
  ]);
}
