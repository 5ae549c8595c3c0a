import type { Block } from '../declare';
import { I2C0, I2C1 } from '../registers/i2c';
import { SPI2, SPI3 } from '../registers/spi';
import { SPI0, SPI1 } from '../registers/spi-mem';
import { TIMG0, TIMG1 } from '../registers/timg';
import { UART0, UART1 } from '../registers/uart';
import * as analog from './analog';
import * as buses from './buses';
import * as crypto from './crypto';
import * as pins from './pins';
import * as radio from './radio';
import type { ChipReading } from './reading';
import * as serial from './serial';
import * as system from './system';
import * as timing from './timing';
import { sentence } from './words';

const SUMMARIES: Readonly<Record<string, ((chip: ChipReading) => string) | undefined>> = {
  AES: crypto.summariseAes,
  ANALOG_I2C: system.summariseAnalogBus,
  APB_SARADC: analog.summariseContinuousAnalog,
  CP_DMA: system.summariseCopyDma,
  CRYPTO_DMA: crypto.summariseCryptoDma,
  DEDICATED_GPIO: buses.summariseDedicatedGpio,
  DS: crypto.summariseSignature,
  EFUSE: system.summariseEfuses,
  EXTMEM: system.summariseCaches,
  GPIO: pins.summariseGpio,
  GPIO_SD: pins.summariseSigmaDelta,
  HMAC: crypto.summariseHmac,
  I2C0: (chip) => serial.summariseI2c(chip, I2C0),
  I2C1: (chip) => serial.summariseI2c(chip, I2C1),
  I2S0: buses.summariseI2s,
  INTERRUPT: system.summariseInterrupts,
  IO_MUX: pins.summariseIoMux,
  LEDC: timing.summariseLedc,
  MMU_TABLE: system.summariseMmu,
  PCNT: timing.summarisePulseCounter,
  RADIO_BB: () => 'hears only noise',
  RADIO_FE: radio.summariseFrontEnd,
  RMT: timing.summariseRmt,
  RNG: () => 'a new number at each read',
  RSA: crypto.summariseRsa,
  RTC_CNTL: system.summariseRtcControl,
  RTC_IO: pins.summariseRtcIo,
  SENS: analog.summariseSensors,
  SENSITIVE: system.summarisePermissions,
  SHA: system.summariseSha,
  SPI0: (chip) => serial.summariseSpi(chip, SPI0),
  SPI1: (chip) => serial.summariseSpi(chip, SPI1),
  SPI2: (chip) => buses.summariseGeneralSpi(chip, SPI2),
  SPI3: (chip) => buses.summariseGeneralSpi(chip, SPI3),
  SYSCON: system.summariseSyscon,
  SYSTEM: system.summariseSystem,
  SYSTIMER: timing.summariseSystemTimer,
  TIMG0: (chip) => timing.summariseTimerGroup(chip, TIMG0),
  TIMG1: (chip) => timing.summariseTimerGroup(chip, TIMG1),
  TWAI: buses.summariseTwai,
  UART0: (chip) => serial.summariseUart(chip, UART0),
  UART1: (chip) => serial.summariseUart(chip, UART1),
  UHCI0: serial.summariseUhci,
  USB: serial.summariseUsb,
  USB_WRAP: serial.summariseUsbWrapper,
  WIFI_MAC: radio.summariseWifiMac,
  WIFI_TIME: radio.summariseWifiTime,
  XTS_AES: crypto.summariseManualEncryption,
};

/** What a clocked block is doing, in one line. */
export function summarise(chip: ChipReading, block: Block): string {
  const status = block.registers.INT_ST;
  return sentence([
    SUMMARIES[block.name]?.(chip) ?? block.description,
    status && chip.peek(block, status.offset) !== 0 && 'interrupt raised',
  ]);
}
