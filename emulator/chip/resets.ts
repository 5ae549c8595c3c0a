/** Each scope includes those before it. */
export const RESET_SCOPES = ['cpu', 'core', 'system', 'chip'] as const;
export type ResetScope = (typeof RESET_SCOPES)[number];

export interface ResetCause {
  /** As RTC_CNTL.RESET_STATE shows it. */
  readonly code: number;
  readonly scope: ResetScope;
}

export const RESET_CAUSES = {
  POWER_ON: { code: 0x01, scope: 'chip' },
  SOFTWARE_CORE: { code: 0x03, scope: 'core' },
  DEEP_SLEEP: { code: 0x05, scope: 'core' },
  MWDT0_CORE: { code: 0x07, scope: 'core' },
  MWDT1_CORE: { code: 0x08, scope: 'core' },
  RWDT_CORE: { code: 0x09, scope: 'core' },
  MWDT0_CPU: { code: 0x0b, scope: 'cpu' },
  SOFTWARE_CPU: { code: 0x0c, scope: 'cpu' },
  RWDT_CPU: { code: 0x0d, scope: 'cpu' },
  BROWN_OUT: { code: 0x0f, scope: 'system' },
  RWDT_SYSTEM: { code: 0x10, scope: 'system' },
  MWDT1_CPU: { code: 0x11, scope: 'cpu' },
  SUPER_WATCHDOG: { code: 0x12, scope: 'chip' },
  GLITCH: { code: 0x13, scope: 'system' },
  EFUSE_ERROR: { code: 0x14, scope: 'core' },
} as const satisfies Record<string, ResetCause>;

export const RESET_CAUSE_CODES = Object.fromEntries(
  Object.entries(RESET_CAUSES).map(([name, { code }]) => [name, code]),
);
