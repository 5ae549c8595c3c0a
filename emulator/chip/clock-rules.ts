/** Frequencies in hertz. The RC oscillators are at the typical values of shipped chips. */
export const XTAL_HZ = 40e6;
export const RTC8M_HZ = 8.5e6;
export const RTC_SLOW_RC_HZ = 90e3;
export const XTAL32K_HZ = 32768;
const PLL_APB_HZ = 80e6;

/** In the order of SYSTEM.SYSCLK_CONF.SOC_CLK_SEL. */
export const CPU_SOURCES = ['xtal', 'pll', 'rtc8m', 'apll'] as const;
export type CpuSource = (typeof CPU_SOURCES)[number];

export interface CpuClockChoice {
  readonly cpuSource: CpuSource;
  /** PRE_DIV_CNT plus one. */
  readonly preDivider: number;
  readonly pllHz: number;
  /** CPUPERIOD_SEL. */
  readonly periodSelect: number;
}

/** What the source is divided by to give CPU_CLK and APB_CLK. */
export function cpuDividers({ cpuSource, preDivider, pllHz, periodSelect }: CpuClockChoice): {
  cpu: number;
  apb: number;
} {
  if (cpuSource === 'pll') {
    // The 320 MHz PLL has no setting for 240 MHz: the divider is then 2, as for 480 MHz.
    return { cpu: periodSelect < 2 ? pllHz / (PLL_APB_HZ << periodSelect) : 2, apb: pllHz / PLL_APB_HZ };
  }
  if (cpuSource === 'apll') return periodSelect === 0 ? { cpu: 4, apb: 8 } : { cpu: 2, apb: 4 };
  return { cpu: preDivider, apb: preDivider };
}

export interface ApllCoefficients {
  readonly sdm0: number;
  readonly sdm1: number;
  readonly sdm2: number;
  readonly odiv: number;
}

/** Where the audio PLL's oscillator locks. */
export const APLL_OSCILLATOR_HZ = { min: 350e6, max: 500e6 } as const;

export function apllOscillatorHz({ sdm0, sdm1, sdm2 }: ApllCoefficients): number {
  return XTAL_HZ * (4 + sdm2 + sdm1 / 2 ** 8 + sdm0 / 2 ** 16);
}

export function apllHz(coefficients: ApllCoefficients): number {
  return apllOscillatorHz(coefficients) / (2 * (coefficients.odiv + 2));
}
