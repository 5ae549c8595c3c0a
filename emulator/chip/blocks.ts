import type { Block } from './declare';
import { GROUPS } from './groups/all';
import { layoutOf, type PlacedRegister } from './register-layout';
import { ANALOG_I2C } from './registers/analog-i2c';
import { CP_DMA } from './registers/cp-dma';
import { EFUSE } from './registers/efuse';
import { EXTMEM, MMU_TABLE } from './registers/extmem';
import { GPIO } from './registers/gpio';
import { GPIO_SD } from './registers/gpio-sd';
import { I2C0, I2C1 } from './registers/i2c';
import { INTERRUPT } from './registers/interrupt';
import { IO_MUX } from './registers/io-mux';
import { LEDC } from './registers/ledc';
import { PCNT } from './registers/pcnt';
import { RMT } from './registers/rmt';
import { RNG } from './registers/rng';
import { RTC_CNTL } from './registers/rtc-cntl';
import { RTC_IO } from './registers/rtc-io';
import { SENSITIVE } from './registers/sensitive';
import { SHA } from './registers/sha';
import { SPI0, SPI1 } from './registers/spi-mem';
import { SYSCON } from './registers/syscon';
import { SYSTEM } from './registers/system';
import { SYSTIMER } from './registers/systimer';
import { TIMG0, TIMG1 } from './registers/timg';
import { UART0, UART1 } from './registers/uart';
import { UHCI0 } from './registers/uhci';
import { USB } from './registers/usb';
import { USB_WRAP } from './registers/usb-wrap';

/** Every declared block, by name, for what needs the map without a machine. */
export const BLOCKS: readonly Block[] = [
  ...[ANALOG_I2C, CP_DMA, EFUSE, EXTMEM, GPIO, GPIO_SD, I2C0, I2C1, INTERRUPT, IO_MUX, LEDC, MMU_TABLE, PCNT, RMT],
  ...[RNG, RTC_CNTL, RTC_IO, SENSITIVE, SHA, SPI0, SPI1, SYSCON, SYSTEM, SYSTIMER, TIMG0, TIMG1, UART0, UART1],
  ...[UHCI0, USB, USB_WRAP],
  ...GROUPS.flatMap(({ blocks }) => blocks),
].sort((a, b) => (a.name < b.name ? -1 : 1));

export interface BlockRegister {
  readonly block: Block;
  readonly placed: PlacedRegister;
}

/** By its path, such as `GPIO.OUT`. */
export function findRegister(path: string): BlockRegister | undefined {
  const block = BLOCKS.find(({ name }) => path.startsWith(`${name}.`));
  const placed = block && layoutOf(block.registers).find(({ name }) => path === `${block.name}.${name}`);
  return placed && { block, placed };
}

/** The registers whose writes change this one: itself, then those that set or clear its bits. */
export function writePortsOf({ block, placed }: BlockRegister): PlacedRegister[] {
  const aliases = layoutOf(block.registers).filter(
    ({ register, index }) => (register.sets ?? register.clears) === placed.key && index === placed.index,
  );
  return [placed, ...aliases];
}
