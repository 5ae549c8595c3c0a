/** The Kconfig choices that esp32s2.json can speak for. */
import type { SlowSource } from '../clock-plan';
import type { SdkconfigText } from './sdkconfig-text';

/** A member's keys: as ESP-IDF 5 and later spell it, then as ESP-IDF 4 does if that differs. */
export type Spellings = readonly [current: string, old?: string];

export interface Choice<T> {
  /** For messages. */
  readonly subject: string;
  readonly members: ReadonlyMap<T, Spellings>;
}

function choice<const T>(subject: string, members: readonly (readonly [T, ...Spellings])[]): Choice<T> {
  return { subject, members: new Map(members.map(([value, ...spellings]) => [value, spellings])) };
}

export const CPU_MHZ = choice<number>(
  'CPU frequency',
  [80, 160, 240].map((mhz) => [mhz, `ESP_DEFAULT_CPU_FREQ_MHZ_${mhz}`, `ESP32S2_DEFAULT_CPU_FREQ_${mhz}`]),
);

const SLOW_MEMBERS = [
  ['rc', 'INT_RC'],
  ['xtal32k', 'EXT_CRYS'],
  ['osc32k', 'EXT_OSC'],
  ['rtc8m-d256', 'INT_8MD256'],
] as const;

export const SLOW_CLOCK = choice<SlowSource>(
  'slow clock',
  SLOW_MEMBERS.map(([source, name]) => [source, `RTC_CLK_SRC_${name}`, `ESP32S2_RTC_CLK_SRC_${name}`]),
);

export const FLASH_MB = choice<number>(
  'flash size',
  [1, 2, 4, 8, 16, 32, 64, 128].map((size) => [size, `ESPTOOLPY_FLASHSIZE_${size}MB`]),
);

export const PSRAM: Spellings = ['SPIRAM', 'ESP32S2_SPIRAM_SUPPORT'];

export const PSRAM_MB = choice<number | 'detected'>('PSRAM size', [
  ['detected', 'SPIRAM_TYPE_AUTO'],
  [2, 'SPIRAM_TYPE_ESPPSRAM16'],
  [4, 'SPIRAM_TYPE_ESPPSRAM32'],
  [8, 'SPIRAM_TYPE_ESPPSRAM64'],
]);

export const CONSOLE = choice('console', [
  ['uart0', 'ESP_CONSOLE_UART_DEFAULT'],
  ['usb', 'ESP_CONSOLE_USB_CDC'],
  ['custom', 'ESP_CONSOLE_UART_CUSTOM'],
  ['none', 'ESP_CONSOLE_NONE', 'ESP_CONSOLE_UART_NONE'],
]);

export const CONSOLE_UART = choice<number>('console UART', [
  [0, 'ESP_CONSOLE_UART_CUSTOM_NUM_0'],
  [1, 'ESP_CONSOLE_UART_CUSTOM_NUM_1'],
]);

export const CONSOLE_PIN_KEYS = { TXD: 'ESP_CONSOLE_UART_TX_GPIO', RXD: 'ESP_CONSOLE_UART_RX_GPIO' } as const;

export const namesOf = (spellings: Spellings): string[] => spellings.filter((key) => key !== undefined);

export const keysOf = <T>({ members }: Choice<T>): string[] => [...members.values()].flatMap(namesOf);

export function chosen<T>(file: SdkconfigText, choice: Choice<T>): T | undefined {
  const key = file.lastOn(keysOf(choice));
  return key === undefined ? undefined : [...choice.members].find(([, spellings]) => spellings.includes(key))?.[0];
}

/** The chip that the file is for, if it names another than ours. */
export function otherTarget(file: SdkconfigText): string | undefined {
  const target = file.get('IDF_TARGET')?.replaceAll('"', '').trim();
  return target === undefined || target.toLowerCase() === 'esp32s2' ? undefined : target;
}

/** It uses the spellings of ESP-IDF 4, and none of their successors. */
export function hasOldSpellings(file: SdkconfigText): boolean {
  const renamed = [...CPU_MHZ.members.values(), ...SLOW_CLOCK.members.values(), PSRAM];
  return renamed.some(([, old = '']) => file.has(old)) && !renamed.some(([current]) => file.has(current));
}
