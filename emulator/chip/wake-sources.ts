/** What can end or refuse a sleep, as masks for RTC_CNTL's WAKEUP_ENA, SLEEP_REJECT_ENA and the two causes. */
export const WAKE_SOURCES = {
  EXT0: 1 << 0,
  EXT1: 1 << 1,
  GPIO: 1 << 2,
  TIMER: 1 << 3,
  UART0: 1 << 6,
  UART1: 1 << 7,
  TOUCH: 1 << 8,
} as const;

export type WakeSource = keyof typeof WAKE_SOURCES;

/** Deep sleep takes the power from the digital domain. Light sleep only stops its clocks. */
export type PowerMode = 'awake' | 'light' | 'deep';
