/** Finds registers by the names that ESP-IDF's macros and structs, the Rust PAC and the manual give them. */
import { BLOCKS } from '../../../emulator/chip/blocks';
import type { Block } from '../../../emulator/chip/declare';
import { MATRIX_FUNCTION, PADS, type PadFacts } from '../../../emulator/chip/pads';
import { layoutOf, type PlacedRegister } from '../../../emulator/chip/register-layout';
import { ANALOG_FUNCTIONS } from '../../../emulator/config/pad-uses';

export interface Found {
  /** Several when the name does not say which, as in `UART_CLKDIV_REG(i)`. */
  readonly blocks: readonly Block[];
  /** Likewise all of a repeated register, as in `GPIO.pin[n]`. */
  readonly registers: readonly PlacedRegister[];
}

/** The styles differ in case and underscores: `CLKDIV`, `clk_div`. */
export const fold = (name: string): string => name.toUpperCase().replaceAll('_', '');

/** What else a block is called. Every block also goes by its name less its number. */
const BLOCK_ALIASES: Readonly<Record<string, string>> = {
  GPIO_SD: 'SDM SIGMADELTA GPIO',
  INTERRUPT: 'INTERRUPT_CORE0 DPORT',
  RNG: 'WDEV',
  RTC_CNTL: 'LPWR',
  RTC_IO: 'RTC',
  SENSITIVE: 'PMS DPORT',
  SPI0: 'SPI_MEM SPI_MEM0',
  SPI1: 'SPI_MEM SPI_MEM1',
  SYSCON: 'APB_CTRL',
  SYSTEM: 'DPORT',
  TIMG0: 'TIMERG0 TIMERG',
  TIMG1: 'TIMERG1 TIMERG',
  USB: 'USB0 USB_DWC',
};

/** From other spellings to ours, on folded names. `#` is the number of a repeated register, where that is not known. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(?:CHANNEL|TIMER)GROUP[\d#]/, ''],
  [/^(?:LSCH|CHANNEL|CONFCH)(?=[\d#])/, 'CH'],
  [/^LSTIMER/, 'TIMER'],
  [/^HWTIMER/, 'T'],
  [/^(?:CONFUNIT|UNIT)(?=[\d#])/, 'U'],
  [/^(CNT|STATUS)UNIT([\d#]+)$/, 'U$2$1'],
  [/^COMMAND/, 'COMD'],
  [/DUTYRD$/, 'DUTYR'],
  [/^(INT(?:RAW|ST|ENA|CLR))(?:TIMERS|RTC)$/, '$1'],
  [/^INTSTATUS$/, 'INTST'],
  [/^AHBFIFO$/, 'FIFO'],
  [/^STATUSREG$/, 'SR'],
  [/^TIMEOUT$/, 'TO'],
  [/^FIFODATA$/, 'DATA'],
  [/^DATABUF/, 'W'],
  [/^INVAL$/, 'IN'],
  [/^RTCPWC$/, 'PWC'],
  [/^U0OP$/, 'UPDATE'],
  [/^U0VALUE/, 'VALUE'],
  [/^TARGETVAL/, 'TARGET'],
  [/^(?:IN|OUT)EPREG([\d#])(.*)/, '$2$1'],
  [/^RDSYSDATAPART([12])/, 'RDSYSPART$1DATA'],
  [/^REG(?=DATE$|Q\d)/, ''],
];

function namesOf({ name }: Block): string[] {
  // SPI_CMD_REG is of the general-purpose controllers, which have other registers.
  const family = name.startsWith('SPI') ? [] : [name.replace(/\d$/, '')];
  return [name, ...family, ...(BLOCK_ALIASES[name]?.split(' ') ?? [])].map(fold);
}

const BLOCKS_BY_NAME = new Map<string, Block[]>();
for (const block of BLOCKS) {
  for (const name of new Set(namesOf(block))) BLOCKS_BY_NAME.set(name, [...(BLOCKS_BY_NAME.get(name) ?? []), block]);
}

export const blocksNamed = (name: string): readonly Block[] => BLOCKS_BY_NAME.get(fold(name)) ?? [];

/** The name of the package's pin, which IO MUX registers also go by. */
function padName({ name, number, functions: [first = name] }: PadFacts): string {
  const analog = [...ANALOG_FUNCTIONS].find(([each, pad]) => pad === number && /^(?:DAC|XTAL)/.test(each));
  return analog?.[0] ?? (first === MATRIX_FUNCTION ? name : first);
}

/** The folded spellings of a register. A repeated one may have its number last: `func_out_sel_cfg[4]`, `chndata[0]`. */
function spellings(block: Block, { name, key, index, register: { repeat } }: PlacedRegister): string[] {
  const pad = block.name === 'IO_MUX' ? PADS.find((each) => each.name === name) : undefined;
  if (pad) return [name, '#', 'GPIO#', padName(pad)].map(fold);
  if (!repeat) return [name, name.replace(/\d+$/, '#')].map(fold);
  const numbers = [String(index + (repeat.first ?? 0)), '#'];
  return numbers.flatMap((n) => [key.replace('n', n), key.replace('n', '') + n, key + n]).map(fold);
}

function registersNamed(block: Block, folded: string): PlacedRegister[] {
  const respelt = RESPELLINGS.reduce((name, [from, to]) => name.replace(from, to), folded);
  const known = layoutOf(block.registers).map((placed) => ({ placed, names: spellings(block, placed) }));
  // Some names repeat their block's, in part: RTC_IO.RTC_GPIO_OUT, SENSITIVE.PMS_SDIO_0.
  for (const name of ['', 'RTC', 'RTCGPIO', 'PMS'].flatMap((stem) => [stem + folded, stem + respelt])) {
    const exact = known.filter(({ placed }) => fold(placed.name) === name);
    const found = exact.length > 0 ? exact : known.filter(({ names }) => names.includes(name));
    if (found.length > 0) return found.map(({ placed }) => placed);
  }
  return [];
}

/** A register of one of these blocks. `name` is folded. */
export function findIn(candidates: readonly Block[], name: string): Found | undefined {
  const blocks = candidates.filter((block) => registersNamed(block, name).length > 0);
  if (blocks.length === 0) return undefined;
  const alike = blocks.filter(({ registers }) => registers === blocks[0].registers);
  return { blocks: alike, registers: registersNamed(blocks[0], name) };
}

/** `UART_CLKDIV_REG`, or the manual's `LEDC_CHn_CONF0_REG` and `TIMG_TxCONFIG_REG`. */
export function findMacro(word: string): Found | undefined {
  if (!/^[A-Z][A-Z\d_nxymi]+$/.test(word)) return undefined;
  const parts = word
    .replace(/^PERIPHS_(IO_MUX_\w+)_U$/, '$1')
    .replace(/_REG$/, '')
    .replace(/[nxymi]/, '#')
    .split('_');
  for (let cut = parts.length - 1; cut > 0; cut--) {
    const found = findIn(blocksNamed(parts.slice(0, cut).join('')), parts.slice(cut).join(''));
    if (found) return found;
  }
  return undefined;
}
