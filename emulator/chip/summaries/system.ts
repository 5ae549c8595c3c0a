import { CPU_INTERRUPTS, INTERRUPT_SOURCES } from '../interrupts';
import { nameOfValue } from '../field-text';
import { ANALOG_I2C } from '../registers/analog-i2c';
import { CP_DMA } from '../registers/cp-dma';
import { EFUSE } from '../registers/efuse';
import { EXTMEM, MMU_TABLE } from '../registers/extmem';
import { INTERRUPT } from '../registers/interrupt';
import { RTC_CNTL } from '../registers/rtc-cntl';
import { SENSITIVE } from '../registers/sensitive';
import { SHA } from '../registers/sha';
import { SYSTEM } from '../registers/system';
import { read, readAll, type ChipReading } from './reading';
import { bitsSet, counted, frequency, sentence } from './words';

const CACHE_BLOCK_KB = 8;

export function summariseSystem(chip: ChipReading): string {
  const { SOC_CLK_SEL } = read(chip, SYSTEM, 'SYSCLK_CONF');
  const source = nameOfValue(SYSTEM.registers.SYSCLK_CONF.fields.SOC_CLK_SEL, SOC_CLK_SEL);
  return `CPU ${frequency(chip.hz('cpu'))} from ${source}, APB ${frequency(chip.hz('apb'))}`;
}

export const summariseSyscon = (chip: ChipReading): string => `REF_TICK ${frequency(chip.hz('refTick'))}`;

export function summariseRtcControl(chip: ChipReading): string {
  const code = read(chip, RTC_CNTL, 'RESET_STATE').RESET_CAUSE_PROCPU;
  return sentence([
    `${nameOfValue(RTC_CNTL.registers.RESET_STATE.fields.RESET_CAUSE_PROCPU, code) ?? code} reset`,
    read(chip, RTC_CNTL, 'WDTCONFIG0').WDT_EN && 'watchdog on',
    `slow clock ${frequency(chip.hz('slow'))}`,
  ]);
}

export function summariseInterrupts(chip: ChipReading): string {
  const status = readAll(chip, INTERRUPT, 'PRO_INTR_STATUS_n');
  const routed = INTERRUPT_SOURCES.flatMap((source, number) => {
    const { type } = CPU_INTERRUPTS[read(chip, INTERRUPT, `PRO_${source}_MAP`).MAP];
    return type === 'level' || type === 'edge' || type === 'nmi' ? [number] : [];
  });
  const asserted = routed.filter((number) => (status[number >> 5].STATUS >>> (number & 31)) & 1).length;
  return sentence([`${counted(routed.length, 'source')} routed`, asserted && `${asserted} asserted`]);
}

export function summariseCaches(chip: ChipReading): string {
  const state = ({ ENABLE }: { ENABLE: number }): string => (ENABLE ? 'on' : 'off');
  return `ICache ${state(read(chip, EXTMEM, 'PRO_ICACHE_CTRL'))}, DCache ${state(read(chip, EXTMEM, 'PRO_DCACHE_CTRL'))}`;
}

export function summariseMmu(chip: ChipReading): string {
  const valid = readAll(chip, MMU_TABLE, 'ENTRYn').filter(({ INVALID }) => !INVALID);
  const [flash, psram] = [valid.filter(({ FLASH }) => FLASH).length, valid.filter(({ PSRAM }) => PSRAM).length];
  return sentence([flash && counted(flash, 'flash page'), psram && counted(psram, 'PSRAM page')], 'nothing mapped');
}

export function summarisePermissions(chip: ChipReading): string {
  const blocks = bitsSet(read(chip, SENSITIVE, 'PMS_OCCUPY_1').PMS_OCCUPY_CACHE).length;
  const monitors = ['PMS_PRO_IRAM0_4', 'PMS_PRO_DRAM0_3', 'PMS_PRO_DPORT_6', 'PMS_PRO_AHB_3'] as const;
  return sentence([
    `${blocks * CACHE_BLOCK_KB} KB of RAM lent to the caches`,
    read(chip, SENSITIVE, 'PMS_PRO_IRAM0_0').PMS_PRO_IRAM0_LOCK && 'protection locked',
    monitors.some((name) => read(chip, SENSITIVE, name).ILG_INTR) && 'forbidden access',
  ]);
}

export function summariseEfuses(chip: ChipReading): string {
  const { READ_CMD, PGM_CMD } = read(chip, EFUSE, 'CMD');
  return sentence([READ_CMD && 'reading', PGM_CMD && 'burning']);
}

export function summariseSha(chip: ChipReading): string {
  const mode = nameOfValue(SHA.registers.MODE.fields.MODE, read(chip, SHA, 'MODE').MODE);
  return sentence([mode, read(chip, SHA, 'BUSY').BUSY_STATE ? 'hashing' : 'idle']);
}

export const summariseCopyDma = (chip: ChipReading): string =>
  read(chip, CP_DMA, 'OUT_LINK').OUTLINK_PARK ? 'idle' : 'copying';

export const summariseAnalogBus = (chip: ChipReading): string =>
  readAll(chip, ANALOG_I2C, 'HOSTn_CTRL').some(({ BUSY }) => BUSY) ? 'busy' : 'idle';
