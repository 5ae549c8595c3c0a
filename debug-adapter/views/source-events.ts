/** Where each interrupt source's events and their enable bits are, in the block that owns it. */
import { gateBits } from '../../emulator/chip/declare';
import { INTERRUPT_SOURCES, type InterruptSource } from '../../emulator/chip/interrupts';
import { PADS } from '../../emulator/chip/pads';
import { GPIO_REGISTERS } from '../../emulator/chip/registers/gpio';
import type { Machine } from '../../emulator/machine';
import { BANK_SIZE } from '../../emulator/peripherals/gpio/gpio';
import { BlockReader } from './block-reader';

export interface SourceEvents {
  /** The events that have happened, enabled or not. */
  readonly raw: readonly string[];
  readonly enabled: readonly string[];
  /** An event whose being enabled says nothing of the firmware's wishes. */
  readonly enabledAtReset?: string;
  /** What enables an event. Undefined if nothing needs to. */
  readonly enabledBy?: string;
  /** Why the block can raise nothing, whatever is enabled. */
  readonly obstacle?: string;
}

type Reader = (machine: Machine) => SourceEvents;

function inBlock(name: string, read: (block: BlockReader) => SourceEvents): Reader {
  return (machine) => {
    const block = BlockReader.named(machine, name);
    const bits = gateBits(block.device.block);
    const obstacle = {
      open: undefined,
      gated: `${name} has its clock gated. Set ${bits.clock} in SYSTEM.`,
      reset: `${name} is held in reset. Clear ${bits.reset} in SYSTEM.`,
    }[block.gate];
    const events = read(block);
    return { ...events, obstacle: obstacle ?? events.obstacle };
  };
}

const usual = (name: string, raw = 'INT_RAW', enable = 'INT_ENA'): Reader =>
  inBlock(name, (block) => ({
    raw: block.setFields(raw),
    enabled: block.setFields(enable),
    enabledBy: `the event's bit in ${name}.${enable}`,
  }));

type Bit = readonly [register: string, field: string];

const single = (name: string, event: string, raw: Bit, enable: Bit): Reader =>
  inBlock(name, (block) => ({
    raw: block.field(...raw) ? [event] : [],
    enabled: block.field(...enable) ? [event] : [],
    enabledBy: `${name}.${enable.join('.')}`,
  }));

/** Each event has its flag in another register, and its enable bit in SLAVE. */
const SPI_EVENTS: readonly (readonly [...Bit, enable: string])[] = [
  ['SLAVE', 'TRANS_DONE', 'INT_TRANS_DONE_EN'],
  ['SLV_RDBUF_DLEN', 'SLV_RD_BUF_DONE', 'INT_RD_BUF_DONE_EN'],
  ['SLV_WRBUF_DLEN', 'SLV_WR_BUF_DONE', 'INT_WR_BUF_DONE_EN'],
  ['SLV_RD_BYTE', 'SLV_RD_DMA_DONE', 'INT_RD_DMA_DONE_EN'],
  ['SLAVE1', 'SLV_WR_DMA_DONE', 'INT_WR_DMA_DONE_EN'],
  ['HOLD', 'DMA_SEG_TRANS_DONE', 'INT_DMA_SEG_TRANS_EN'],
];

const spi = (name: string): Reader =>
  inBlock(name, (block) => ({
    raw: SPI_EVENTS.flatMap(([register, event]) => (block.field(register, event) ? event : [])),
    enabled: SPI_EVENTS.flatMap(([, event, enable]) => (block.field('SLAVE', enable) ? event : [])),
    enabledAtReset: 'TRANS_DONE',
    enabledBy: `the event's INT bit in ${name}.SLAVE`,
  }));

/** An accelerator keeps its one event to itself, so that shows only on its line. */
function accelerator(name: 'AES' | 'SHA' | 'RSA', enable: Bit): Reader {
  const source = INTERRUPT_SOURCES.indexOf(`${name}_INTR`);
  return (machine) =>
    inBlock(name, (block) => ({
      raw: machine.interrupts.isAsserted(source) ? ['DONE'] : [],
      enabled: block.field(...enable) ? ['DONE'] : [],
      enabledAtReset: name === 'RSA' ? 'DONE' : undefined,
      enabledBy: `${name}.${enable.join('.')}`,
    }))(machine);
}

const forbiddenAccess = (register: string): Reader =>
  single('SENSITIVE', 'forbidden access', [register, 'ILG_INTR'], [register, 'ILG_EN']);

function pins(kind: 'CPU' | 'NMI'): Reader {
  const bit = GPIO_REGISTERS.PINn.fields.INT_ENA.values[kind];
  return (machine) => {
    const { PINn, STATUS, STATUS1 } = machine.pins.gpio.settings;
    const isRaw = (pad: number): boolean =>
      (((pad < BANK_SIZE ? STATUS : STATUS1).word >>> (pad % BANK_SIZE)) & 1) === 1;
    const enabled = PADS.filter(({ number }) => PINn[number].INT_ENA & bit && (PINn[number].INT_TYPE || isRaw(number)));
    const isDeaf = ({ number }: { number: number }): boolean => {
      const route = machine.pins.padRoute(number)!;
      return !isRaw(number) && !(route.inputEnabled && route.mux === 'IO_MUX');
    };
    return {
      raw: PADS.filter(({ number }) => isRaw(number)).map(({ name }) => name),
      enabled: enabled.map(({ name }) => name),
      enabledBy: "INT_TYPE and INT_ENA in the pad's GPIO.PINn",
      obstacle:
        enabled.length > 0 && enabled.every(isDeaf)
          ? `The input of ${enabled[0].name} does not reach GPIO. The GPIO routing view shows why.`
          : undefined,
    };
  };
}

/** A timer group's lines do not go through its INT_ENA. */
const timerGroup = (prefix: string, name: string): [string, Reader][] =>
  ['LEVEL', 'EDGE'].flatMap((type) =>
    ['T0', 'T1', 'LACT', 'WDT'].map((unit): [string, Reader] => {
      const enable: Bit = unit === 'WDT' ? ['WDTCONFIG0', `WDT_${type}_INT_EN`] : [`${unit}CONFIG`, `${type}_INT_EN`];
      return [`${prefix}_${unit}_${type}_INT`, single(name, unit, ['INT_RAW', unit], enable)];
    }),
  );

const cacheOperations = ['ICACHE', 'DCACHE'].flatMap((cache) =>
  ['SYNC', 'PRELOAD'].map((operation): [string, Reader] => {
    const [source, register] = [`${cache}_${operation}_INT`, `CACHE_${operation}_INT_CTRL`];
    return [source, single('EXTMEM', operation, [register, `PRO_${source}_ST`], [register, `PRO_${source}_ENA`])];
  }),
);

const fromCpu = (n: number): Reader =>
  inBlock('SYSTEM', (block) => ({ raw: block.setFields(`CPU_INTR_FROM_CPU_${n}`), enabled: [] }));

const READERS: Readonly<Partial<Record<InterruptSource, Reader>>> = {
  UART_INTR: usual('UART0'),
  UART1_INTR: usual('UART1'),
  UHCI0_INTR: usual('UHCI0'),
  DMA_COPY_INTR: usual('CP_DMA'),
  I2C_EXT0_INTR: usual('I2C0'),
  I2C_EXT1_INTR: usual('I2C1'),
  SPI_INTR_2: spi('SPI2'),
  SPI_INTR_3: spi('SPI3'),
  SPI2_DMA_INT: usual('SPI2', 'DMA_INT_RAW', 'DMA_INT_ENA'),
  SPI3_DMA_INT: usual('SPI3', 'DMA_INT_RAW', 'DMA_INT_ENA'),
  I2S0_INT: usual('I2S0'),
  CAN_INT: usual('TWAI'),
  DEDICATED_GPIO_IN_INTR: usual('DEDICATED_GPIO', 'INTR_RAW', 'INTR_RLS'),
  APB_ADC_INT: usual('APB_SARADC'),
  CRYPTO_DMA_INT: usual('CRYPTO_DMA'),
  AES_INTR: accelerator('AES', ['INT_ENA', 'INT_ENA']),
  SHA_INTR: accelerator('SHA', ['INT_ENA', 'INTERRUPT_ENA']),
  RSA_INTR: accelerator('RSA', ['INTERRUPT_ENA', 'INTERRUPT_ENA']),
  PMS_PRO_IRAM0_ILG_INTR: forbiddenAccess('PMS_PRO_IRAM0_4'),
  PMS_PRO_DRAM0_ILG_INTR: forbiddenAccess('PMS_PRO_DRAM0_3'),
  PMS_PRO_DPORT_ILG_INTR: forbiddenAccess('PMS_PRO_DPORT_6'),
  PMS_PRO_AHB_ILG_INTR: forbiddenAccess('PMS_PRO_AHB_3'),
  LEDC_INT: usual('LEDC'),
  RMT_INTR: usual('RMT'),
  PCNT_INTR: usual('PCNT'),
  EFUSE_INT: usual('EFUSE'),
  RTC_CORE_INTR: usual('RTC_CNTL'),
  GPIO_INTERRUPT_PRO: pins('CPU'),
  GPIO_INTERRUPT_PRO_NMI: pins('NMI'),
  USB_INTR: inBlock('USB', (block) => ({
    raw: block.setFields('GINTSTS'),
    enabled: block.field('GAHBCFG', 'GLBLINTRMSK') ? block.setFields('GINTMSK') : [],
    enabledBy: "USB.GAHBCFG.GLBLINTRMSK and the event's bit in USB.GINTMSK",
  })),
  CACHE_IA_INT: inBlock('EXTMEM', (block) => {
    // The status and enable bits do not pair up one to one.
    const anyOf = (fields: string[]): string[] => (fields.length > 0 ? ['cache faults'] : []);
    return {
      raw: anyOf([...block.setFields('CACHE_DBG_STATUS0'), ...block.setFields('CACHE_DBG_STATUS1')]),
      enabled: anyOf(block.setFields('CACHE_DBG_INT_ENA').filter((name) => name !== 'CACHE_DBG_EN')),
      enabledBy: "the fault's bit in EXTMEM.CACHE_DBG_INT_ENA",
    };
  }),
  ...Object.fromEntries([
    ...timerGroup('TG', 'TIMG0'),
    ...timerGroup('TG1', 'TIMG1'),
    ...cacheOperations,
    ...[0, 1, 2, 3].map((n) => [`CPU_INTR_FROM_CPU_${n}`, fromCpu(n)]),
    ...[0, 1, 2].map((n) => [
      `SYSTIMER_TARGET${n}_INT`,
      single('SYSTIMER', `TARGET${n}`, ['INT_RAW', `INT${n}`], ['INT_ENA', `INT${n}`]),
    ]),
  ]),
};

/** Undefined for a source that no model drives. */
export const eventsOf = (machine: Machine, source: InterruptSource): SourceEvents | undefined =>
  READERS[source]?.(machine);
