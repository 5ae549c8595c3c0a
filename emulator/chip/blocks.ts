import type { Block } from './declare';
import { layoutOf, type PlacedRegister } from './register-layout';
import { AES } from './registers/aes';
import { ANALOG_I2C } from './registers/analog-i2c';
import { APB_SARADC } from './registers/apb-saradc';
import { CP_DMA } from './registers/cp-dma';
import { CRYPTO_DMA } from './registers/crypto-dma';
import { DEDICATED_GPIO } from './registers/dedicated-gpio';
import { DS } from './registers/ds';
import { EFUSE } from './registers/efuse';
import { EXTMEM, MMU_TABLE } from './registers/extmem';
import { GPIO } from './registers/gpio';
import { GPIO_SD } from './registers/gpio-sd';
import { HMAC } from './registers/hmac';
import { I2C0, I2C1 } from './registers/i2c';
import { I2S0 } from './registers/i2s';
import { INTERRUPT } from './registers/interrupt';
import { IO_MUX } from './registers/io-mux';
import { LEDC } from './registers/ledc';
import { PCNT } from './registers/pcnt';
import { RADIO_BB, RADIO_FE } from './registers/radio-phy';
import { RMT } from './registers/rmt';
import { RNG } from './registers/rng';
import { RSA } from './registers/rsa';
import { RTC_CNTL } from './registers/rtc-cntl';
import { RTC_IO } from './registers/rtc-io';
import { SENS } from './registers/sens';
import { SENSITIVE } from './registers/sensitive';
import { SHA } from './registers/sha';
import { SPI2, SPI3 } from './registers/spi';
import { SPI0, SPI1 } from './registers/spi-mem';
import { SYSCON } from './registers/syscon';
import { SYSTEM } from './registers/system';
import { SYSTIMER } from './registers/systimer';
import { TIMG0, TIMG1 } from './registers/timg';
import { TWAI } from './registers/twai';
import { UART0, UART1 } from './registers/uart';
import { UHCI0 } from './registers/uhci';
import { USB } from './registers/usb';
import { USB_WRAP } from './registers/usb-wrap';
import { WIFI_MAC, WIFI_TIME } from './registers/wifi';
import { XTS_AES } from './registers/xts-aes';

/** Every declared block, by name, for what needs the map without a machine. */
export const BLOCKS: readonly Block[] = [
  ...[AES, ANALOG_I2C, APB_SARADC, CP_DMA, CRYPTO_DMA, DEDICATED_GPIO, DS, EFUSE, EXTMEM, GPIO, GPIO_SD, HMAC, I2C0],
  ...[I2C1, I2S0, INTERRUPT, IO_MUX, LEDC, MMU_TABLE, PCNT, RADIO_BB, RADIO_FE, RMT, RNG, RSA, RTC_CNTL, RTC_IO],
  ...[SENS, SENSITIVE, SHA, SPI0, SPI1, SPI2, SPI3, SYSCON, SYSTEM, SYSTIMER, TIMG0, TIMG1, TWAI, UART0, UART1],
  ...[UHCI0, USB, USB_WRAP, WIFI_MAC, WIFI_TIME, XTS_AES],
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
