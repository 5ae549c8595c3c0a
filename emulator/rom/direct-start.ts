import type { Block, RegisterMap } from '../chip/declare';
import {
  contains,
  DRAM,
  IRAM,
  MMU_PAGE_SIZE,
  mmuIndexOf,
  RTC_FAST_CODE,
  RTC_FAST_DATA,
  RTC_SLOW,
  sizeOf,
} from '../chip/memory-map';
import { fieldValue, layoutOf } from '../chip/register-layout';
import { EXTMEM, MMU_TABLE } from '../chip/registers/extmem';
import { RTC_CNTL } from '../chip/registers/rtc-cntl';
import { SENSITIVE } from '../chip/registers/sensitive';
import { SPI1 } from '../chip/registers/spi-mem';
import { SYSTEM } from '../chip/registers/system';
import { TIMG0 } from '../chip/registers/timg';
import { UART0 } from '../chip/registers/uart';
import { RESET_CAUSES } from '../chip/resets';
import { writeFields, type RegisterBus } from '../core/block-access';
import type { Core } from '../cpu/core';
import { PS, PS_CALLINC_SHIFT, SR } from '../cpu/special-registers';
import { endOf, wordBytes } from '../firmware/bytes';
import { readImage, type ImageSegment } from '../firmware/image';
import { isInFlash } from '../firmware/placement';
import type { DebugPort } from '../memory/debug-port';
import type { Flash } from '../memory/flash';
import { WATCHDOG_KEY } from '../peripherals/timers/watchdog';
import { ROM_VARIABLES } from './layout';
import type { Rom } from './rom';

export interface DirectStartPorts {
  readonly core: Core;
  readonly memory: DebugPort;
  readonly flash: Flash;
  readonly rom: Rom | undefined;
}

const CPU_MHZ = 80;
const CONSOLE_BAUD = 115200;
/** Bootloaders close every region but those from 0x20000000 to 0x7FFFFFFF. */
const REGION_ATTRIBUTES = 0xffff_210f;
/** Below the top of the ROM's stack, by about what the ROM and a bootloader have used of it. */
const STACK_POINTER = 0x3fff_e320;
/** Two CALLX8 instructions. */
const CALL_A2_THEN_A3 = Uint8Array.of(0xe0, 0x02, 0x00, 0xe0, 0x03, 0x00);
/** Bootloaders leave these as they are after deep sleep. */
const RTC_MEMORIES = [RTC_FAST_CODE, RTC_FAST_DATA, RTC_SLOW];

/** Does what the ROM and a bootloader would do after a reset, for the app image at `appOffset` in flash. */
export function startDirectly(ports: DirectStartPorts, appOffset: number): void {
  const { core, memory, flash, rom } = ports;
  const bus = core.bus.peripherals;
  const app = readImage(flash.contents.subarray(appOffset));
  stopWatchdogs(bus);
  setUpClocksAndConsole(bus);
  setUpFlash(bus, app.segments.filter(isInFlash), appOffset);
  if (rom) setUpRom(rom, ports);
  const wokeFromSleep = readField(bus, RTC_CNTL, 'RESET_STATE', 'RESET_CAUSE_PROCPU') === RESET_CAUSES.DEEP_SLEEP.code;
  for (const segment of app.segments) {
    const isKept = wokeFromSleep && RTC_MEMORIES.some((range) => contains(range, segment.address));
    if (!isInFlash(segment) && !isKept) memory.poke(segment.address, segment.data);
  }
  callEntry(ports, app.entry, wokeFromSleep ? takeWakeStub(bus) : 0);
}

function readField<M extends RegisterMap, K extends keyof M & string>(
  bus: RegisterBus,
  { base, registers }: Block<M>,
  key: K,
  name: keyof M[K]['fields'] & string,
): number {
  const { offset, fields } = layoutOf(registers).find((placed) => placed.key === key)!;
  return fieldValue(
    bus.peek(base + offset),
    fields.find((field) => field.key === name)!,
  );
}

/** Its address, if RTC fast memory is as it was before the sleep, or 0. */
function takeWakeStub(bus: RegisterBus): number {
  const stub = readField(bus, RTC_CNTL, 'STORE6', 'SCRATCH6');
  const everyWord = { RTC_MEM_CRC_ADDR: 0, RTC_MEM_CRC_LEN: sizeOf(RTC_FAST_DATA) / 4 - 1 };
  for (const RTC_MEM_CRC_START of [1, 0])
    writeFields(bus, SYSTEM, 'RTC_FASTMEM_CONFIG', { ...everyWord, RTC_MEM_CRC_START });
  writeFields(bus, RTC_CNTL, 'STORE6', { SCRATCH6: 0 });
  const checksum = readField(bus, SYSTEM, 'RTC_FASTMEM_CRC', 'RTC_MEM_CRC_RES');
  return checksum === readField(bus, RTC_CNTL, 'STORE7', 'SCRATCH7') ? stub : 0;
}

function stopWatchdogs(bus: RegisterBus): void {
  for (const block of [TIMG0, RTC_CNTL] as (typeof TIMG0)[]) {
    writeFields(bus, block, 'WDTWPROTECT', { WDT_WKEY: WATCHDOG_KEY });
    writeFields(bus, block, 'WDTCONFIG0', { WDT_EN: 0, WDT_FLASHBOOT_MOD_EN: 0 });
  }
  writeFields(bus, RTC_CNTL, 'SWD_CONF', { SWD_AUTO_FEED_EN: 1 });
}

function setUpClocksAndConsole(bus: RegisterBus): void {
  writeFields(bus, RTC_CNTL, 'OPTIONS0', { BBPLL_FORCE_PD: 0 });
  writeFields(bus, SYSTEM, 'CPU_PER_CONF', { CPUPERIOD_SEL: 0 });
  writeFields(bus, SYSTEM, 'SYSCLK_CONF', { SOC_CLK_SEL: 1, PRE_DIV_CNT: 0 });
  // Bootloaders leave the APB's frequency here, twice over as a check.
  writeFields(bus, RTC_CNTL, 'STORE5', { SCRATCH5: ((CPU_MHZ * 1e6) >> 12) * 0x1_0001 });
  const sixteenths = Math.floor((CPU_MHZ * 1e6 * 16) / CONSOLE_BAUD);
  writeFields(bus, SYSTEM, 'PERIP_CLK_EN0', { UART_CLK_EN: 1, TIMERGROUP_CLK_EN: 1 });
  writeFields(bus, UART0, 'CLKDIV', { CLKDIV: sixteenths >> 4, CLKDIV_FRAG: sixteenths & 15 });
}

function setUpFlash(bus: RegisterBus, segments: readonly ImageSegment[], appOffset: number): void {
  writeFields(bus, SENSITIVE, 'PMS_OCCUPY_1', { PMS_OCCUPY_CACHE: 1 });
  for (const segment of segments) {
    const first = segment.address - (segment.address % MMU_PAGE_SIZE);
    for (let address = first; address < endOf(segment); address += MMU_PAGE_SIZE) {
      const PAGE = Math.floor((appOffset + segment.offset + address - first) / MMU_PAGE_SIZE);
      writeFields(bus, MMU_TABLE, 'ENTRYn', { PAGE, FLASH: 1, PSRAM: 0, INVALID: 0 }, mmuIndexOf(address));
    }
  }
  writeFields(bus, EXTMEM, 'PRO_ICACHE_CTRL1', { MASK_BUSn: 0 });
  writeFields(bus, EXTMEM, 'PRO_ICACHE_CTRL', { ENABLE: 1 });
  writeFields(bus, EXTMEM, 'PRO_DCACHE_CTRL', { ENABLE: 1 });
  writeFields(bus, SPI1, 'CTRL', { FREAD_DIO: 1 });
  writeFields(bus, SPI1, 'CLOCK', { CLKCNT_N: 1, CLKCNT_H: 0, CLKCNT_L: 1 });
}

/** Fills in the variables that the ROM's own routines go by. */
function setUpRom({ ramData, elf }: Rom, { core, memory, flash }: DirectStartPorts): void {
  memory.poke(ROM_VARIABLES.start, new Uint8Array(sizeOf(ROM_VARIABLES)));
  for (const { address, data } of ramData) memory.poke(address, data);
  const set = (variable: string, ...words: number[]): void => {
    const address = elf?.symbol(variable)?.address;
    if (address !== undefined) memory.poke(address, wordBytes(words));
  };
  const [manufacturer, type, capacity] = flash.jedecId;
  set('SPI_flashchip_data', (manufacturer << 16) | (type << 8) | capacity, flash.size);
  set('g_ticks_per_us', CPU_MHZ);
  set('_putc1', elf?.symbol('ets_write_char_uart')?.address ?? 0);
  for (const level of [2, 3, 4, 5]) {
    const handler = elf?.symbol(`_Level${level}FromVector`)?.address ?? 0;
    core.registers.sr[SR.EXCSAVE + level] = handler;
    set(`_Pri_${level}_HandlerAddress`, handler);
  }
  // The baud rate, then the codes for eight data bits, no parity and one stop bit.
  set('UartDev', CONSOLE_BAUD, 3, 0, 0, 1);
}

/** As if by CALLX8 from a frame that has no caller. The entry may use either calling convention. */
function callEntry(
  { core: { registers, protection }, memory }: DirectStartPorts,
  entry: number,
  wakeStub: number,
): void {
  // When this frame is spilled, the handler looks below it for the stack pointer of the frame before.
  memory.poke(STACK_POINTER - 12, wordBytes([STACK_POINTER + 48]));
  protection.setAll(REGION_ATTRIBUTES);
  registers.sr[SR.PS] = PS.WOE | PS.UM | (2 << PS_CALLINC_SHIFT);
  registers.setA(1, STACK_POINTER);
  registers.setA(8, 2 << 30);
  registers.pc = entry;
  if (wakeStub === 0) return;
  registers.pc = STACK_POINTER + 64 - DRAM.start + IRAM.start;
  memory.poke(registers.pc, CALL_A2_THEN_A3);
  registers.setA(2, wakeStub);
  registers.setA(3, entry);
}
