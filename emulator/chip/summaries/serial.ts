import type { Block } from '../declare';
import { nameOfValue } from '../field-text';
import type { I2C_REGISTERS } from '../registers/i2c';
import type { SPI_MEM_REGISTERS } from '../registers/spi-mem';
import type { UART_REGISTERS } from '../registers/uart';
import { UHCI0 } from '../registers/uhci';
import { USB } from '../registers/usb';
import { USB_WRAP } from '../registers/usb-wrap';
import { hex } from '../../core/format';
import { read, type ChipReading } from './reading';
import { counted, frequency, sentence } from './words';

const USUAL_BAUD_RATES = [
  ...[300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 74880, 115200, 230400, 460800, 921600],
  ...[31250, 250_000, 500_000, 1_000_000, 1_500_000, 2_000_000, 3_000_000],
];
/** A divider rarely hits a rate exactly. */
const BAUD_TOLERANCE = 0.005;
const STOP_BITS = [1, 1, 1.5, 2];

export function summariseUart(chip: ChipReading, block: Block<typeof UART_REGISTERS>): string {
  const { CLKDIV, CLKDIV_FRAG } = read(chip, block, 'CLKDIV');
  const config = read(chip, block, 'CONF0');
  const { TXFIFO_CNT, RXFIFO_CNT } = read(chip, block, 'STATUS');
  const exact = chip.hz(config.TICK_REF_ALWAYS_ON ? 'apb' : 'refTick') / Math.max(1, CLKDIV + CLKDIV_FRAG / 16);
  const baud = USUAL_BAUD_RATES.find((rate) => Math.abs(exact / rate - 1) < BAUD_TOLERANCE) ?? Math.round(exact);
  const parity = config.PARITY_EN ? 'EO'[config.PARITY] : 'N';
  return sentence([
    `${baud} ${5 + config.BIT_NUM}${parity}${STOP_BITS[config.STOP_BIT_NUM]}`,
    TXFIFO_CNT && `${counted(TXFIFO_CNT, 'byte')} queued`,
    RXFIFO_CNT && `${counted(RXFIFO_CNT, 'byte')} unread`,
    config.LOOPBACK && 'loopback',
  ]);
}

export function summariseI2c(chip: ChipReading, block: Block<typeof I2C_REGISTERS>): string {
  const { MS_MODE, REF_ALWAYS_ON } = read(chip, block, 'CTR');
  const { BUS_BUSY, TXFIFO_CNT, RXFIFO_CNT } = read(chip, block, 'SR');
  const high = read(chip, block, 'SCL_HIGH_PERIOD');
  const lowCycles = read(chip, block, 'SCL_LOW_PERIOD').SCL_LOW_PERIOD + 1;
  const hz =
    chip.hz(REF_ALWAYS_ON ? 'apb' : 'refTick') / (lowCycles + high.SCL_WAIT_HIGH_PERIOD + high.SCL_HIGH_PERIOD);
  return sentence([
    // The line's rise time, the filter and clock stretching all add to the period.
    MS_MODE ? `master at up to ${frequency(hz)}` : `slave at ${hex(read(chip, block, 'SLAVE_ADDR').SLAVE_ADDR, 2)}`,
    BUS_BUSY && 'bus busy',
    TXFIFO_CNT && `${counted(TXFIFO_CNT, 'byte')} queued`,
    RXFIFO_CNT && `${counted(RXFIFO_CNT, 'byte')} unread`,
  ]);
}

export function summariseSpi(chip: ChipReading, block: Block<typeof SPI_MEM_REGISTERS>): string {
  const { CLK_EQU_SYSCLK, CLKCNT_N } = read(chip, block, 'CLOCK');
  return `flash clock ${frequency(chip.hz('apb') / (CLK_EQU_SYSCLK ? 1 : CLKCNT_N + 1))}`;
}

export function summariseUhci(chip: ChipReading): string {
  const { UART0_CE, UART1_CE } = read(chip, UHCI0, 'CONF0');
  return sentence([
    UART0_CE && 'on UART0',
    UART1_CE && 'on UART1',
    !read(chip, UHCI0, 'DMA_OUT_LINK').OUTLINK_PARK && 'sending',
    !read(chip, UHCI0, 'DMA_IN_LINK').INLINK_PARK && 'receiving',
  ]);
}

export function summariseUsb(chip: ChipReading): string {
  if (read(chip, USB, 'GUSBCFG').FORCEHSTMODE) return 'host mode';
  if (read(chip, USB, 'DCTL').SFTDISCON) return 'disconnected';
  const { DEVADDR } = read(chip, USB, 'DCFG');
  return DEVADDR ? `device at address ${DEVADDR}` : 'not enumerated';
}

export function summariseUsbWrapper(chip: ChipReading): string {
  const { PHY_SEL, PAD_ENABLE } = read(chip, USB_WRAP, 'OTG_CONF');
  const phy = nameOfValue(USB_WRAP.registers.OTG_CONF.fields.PHY_SEL, PHY_SEL);
  return `${phy?.toLowerCase()} PHY, pads ${PAD_ENABLE ? 'on' : 'off'}`;
}
