/** What SPI2, SPI3, I2S and TWAI make of the shared clocks. */
import * as rules from '../../emulator/chip/bus-rules';
import { I2S_REGISTERS } from '../../emulator/chip/registers/i2s';
import type { Machine } from '../../emulator/machine';
import type { BlockReader } from './block-reader';
import type { Output, OutputReader } from './clock-output';

function spi(block: BlockReader): Output[] {
  if (block.field('SLAVE', 'SLAVE_MODE')) return [{ name: 'Bus clock', from: 'apb' }];
  const divider = rules.spiDivider(block.fields('CLOCK', 'CLK_EQU_SYSCLK', 'CLKDIV_PRE', 'CLKCNT_N'));
  return [{ name: 'SPI clock', from: 'apb', divider }];
}

function i2s(block: BlockReader, { clocks }: Machine): Output[] {
  const { APLL, PLL_160M } = I2S_REGISTERS.CLKM_CONF.fields.CLK_SEL.values;
  const selected = block.field('CLKM_CONF', 'CLK_SEL');
  const from = selected === APLL ? 'apll' : selected === PLL_160M ? 'pll' : undefined;
  const own = rules.i2sMasterDivider(block.fields('CLKM_CONF', 'CLKM_DIV_NUM', 'CLKM_DIV_A', 'CLKM_DIV_B'));
  const master = own * (from === 'pll' ? clocks.pll.hz / rules.I2S_PLL_HZ : 1);
  const sides = ['TX', 'RX'].filter((side) => !block.field('CONF', `${side}_SLAVE_MOD`));
  return [
    { name: 'MCLK', from, divider: master },
    ...sides.flatMap((side): Output[] => {
      const divider = master * rules.i2sBitDivider(block.field('SAMPLE_RATE_CONF', `${side}_BCK_DIV_NUM`));
      const frameBits = 2 * 8 * rules.i2sSampleBytes(block.field('SAMPLE_RATE_CONF', `${side}_BITS_MOD`));
      const isStopped = !block.field('CONF', `${side}_START`);
      return [
        { name: `${side} BCK`, from, divider, isStopped },
        { name: `${side} samples`, from, divider: divider * frameBits, isStopped },
      ];
    }),
  ];
}

function twai(block: BlockReader): Output[] {
  const quantum = rules.twaiQuantumDivider(block.fields('BUS_TIMING_0', 'BAUD_PRESC'));
  const divider = quantum * rules.twaiQuantaPerBit(block.fields('BUS_TIMING_1', 'TIME_SEG1', 'TIME_SEG2'));
  return [
    { name: 'Bit rate', from: 'apb', divider, unit: 'bit/s', isStopped: block.field('MODE', 'RESET_MODE') === 1 },
  ];
}

export const BUS_OUTPUTS: Readonly<Record<string, OutputReader>> = {
  SPI2: spi,
  SPI3: spi,
  I2S0: i2s,
  TWAI: twai,
  DEDICATED_GPIO: () => [{ name: 'Bus clock', from: 'cpu' }],
};
