/** How the registers of SPI, I2S and TWAI divide their clocks. The models and the views share these. */

type Fields<Name extends string> = Readonly<Record<Name, number>>;

export const I2S_PLL_HZ = 160e6;

/** From APB_CLK to the bus clock. */
export const spiDivider = (clock: Fields<'CLK_EQU_SYSCLK' | 'CLKDIV_PRE' | 'CLKCNT_N'>): number =>
  clock.CLK_EQU_SYSCLK ? 1 : (clock.CLKDIV_PRE + 1) * (clock.CLKCNT_N + 1);

/** From the source to the master clock. */
export function i2sMasterDivider(clock: Fields<'CLKM_DIV_NUM' | 'CLKM_DIV_A' | 'CLKM_DIV_B'>): number {
  const { CLKM_DIV_NUM: whole, CLKM_DIV_A: denominator, CLKM_DIV_B: numerator } = clock;
  return Math.max(2, whole || 256) + (denominator ? numerator / denominator : 0);
}

/** From the master clock to BCK. */
export const i2sBitDivider = (field: number): number => Math.max(2, field);

/** Samples are whole bytes. */
export const i2sSampleBytes = (bits: number): number => Math.min(4, Math.max(1, Math.ceil(bits / 8)));

/** From APB_CLK to the time quantum. */
export const twaiQuantumDivider = (timing: Fields<'BAUD_PRESC'>): number => 2 * (timing.BAUD_PRESC + 1);

/** One for synchronisation, and the two segments. */
export const twaiQuantaPerBit = (timing: Fields<'TIME_SEG1' | 'TIME_SEG2'>): number =>
  1 + (timing.TIME_SEG1 + 1) + (timing.TIME_SEG2 + 1);
