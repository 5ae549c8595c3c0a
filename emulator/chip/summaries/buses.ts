import {
  I2S_PLL_HZ,
  i2sBitDivider,
  i2sMasterDivider,
  i2sSampleBytes,
  spiDivider,
  twaiQuantaPerBit,
  twaiQuantumDivider,
} from '../bus-rules';
import { DEDICATED_GPIO } from '../registers/dedicated-gpio';
import { I2S0 } from '../registers/i2s';
import type { SpiBlock } from '../registers/spi';
import { TWAI } from '../registers/twai';
import { read, type ChipReading } from './reading';
import { bitsSet, counted, frequency, sentence, type Phrase } from './words';

export function summariseGeneralSpi(chip: ChipReading, block: SpiBlock): string {
  const user = read(chip, block, 'USER');
  const { SLAVE_MODE } = read(chip, block, 'SLAVE');
  const idlesHigh = read(chip, block, 'MISC').CK_IDLE_EDGE;
  const samplesFalling = SLAVE_MODE ? user.RSCK_I_EDGE : user.CK_OUT_EDGE;
  const usesDma = read(chip, block, 'DMA_OUT_LINK').DMA_TX_ENA || read(chip, block, 'DMA_IN_LINK').DMA_RX_ENA;
  return sentence([
    SLAVE_MODE ? 'slave' : `master at ${frequency(chip.hz('apb') / spiDivider(read(chip, block, 'CLOCK')))}`,
    `mode ${2 * idlesHigh + (idlesHigh ^ samplesFalling)}`,
    user.DOUTDIN ? 'full duplex' : 'half duplex',
    usesDma && 'DMA',
    !SLAVE_MODE && read(chip, block, 'CMD').USR && 'busy',
  ]);
}

export function summariseI2s(chip: ChipReading): string {
  const [config, rates, clock] = [
    read(chip, I2S0, 'CONF'),
    read(chip, I2S0, 'SAMPLE_RATE_CONF'),
    read(chip, I2S0, 'CLKM_CONF'),
  ];
  const { APLL, PLL_160M } = I2S0.registers.CLKM_CONF.fields.CLK_SEL.values;
  const describe = (side: 'TX' | 'RX', verb: string): Phrase => {
    const bits = 8 * i2sSampleBytes(rates[`${side}_BITS_MOD`]);
    const hz = I2S_PLL_HZ / i2sMasterDivider(clock) / i2sBitDivider(rates[`${side}_BCK_DIV_NUM`]) / (2 * bits);
    const source = { [PLL_160M]: `at ${frequency(hz)}`, [APLL]: 'on the audio PLL' }[clock.CLK_SEL] ?? 'with no clock';
    return config[`${side}_START`] !== 0 && `${verb} ${bits} bits ${config[`${side}_SLAVE_MOD`] ? 'as slave' : source}`;
  };
  return sentence([describe('TX', 'sending'), describe('RX', 'receiving')]);
}

export function summariseTwai(chip: ChipReading): string {
  const [mode, status] = [read(chip, TWAI, 'MODE'), read(chip, TWAI, 'STATUS')];
  if (mode.RESET_MODE) return status.BUS_OFF_ST ? 'bus-off' : 'in reset mode';
  const cycles =
    twaiQuantumDivider(read(chip, TWAI, 'BUS_TIMING_0')) * twaiQuantaPerBit(read(chip, TWAI, 'BUS_TIMING_1'));
  const [{ TX_ERR_CNT }, { RX_ERR_CNT }] = [read(chip, TWAI, 'TX_ERR_CNT'), read(chip, TWAI, 'RX_ERR_CNT')];
  const waiting = read(chip, TWAI, 'RX_MESSAGE_CNT').RX_MESSAGE_COUNTER;
  return sentence([
    `${Number((chip.hz('apb') / cycles / 1000).toPrecision(4))} kbit/s`,
    mode.LISTEN_ONLY_MODE && 'listen only',
    mode.SELF_TEST_MODE && 'self-test',
    status.BUS_OFF_ST && 'recovering',
    !status.TX_BUF_ST && 'sending',
    waiting && `${counted(waiting, 'frame')} unread`,
    TX_ERR_CNT + RX_ERR_CNT > 0 && `error counts ${TX_ERR_CNT} sending and ${RX_ERR_CNT} receiving`,
  ]);
}

export function summariseDedicatedGpio(chip: ChipReading): string {
  const channels = (what: string, bits: number): Phrase => bits !== 0 && `${what} ${bitsSet(bits).join(' ')}`;
  return sentence([
    channels('CPU drives', read(chip, DEDICATED_GPIO, 'OUT_CPU').SEL),
    channels('outputs high', read(chip, DEDICATED_GPIO, 'OUT_SCAN').OUT_STATUS),
    channels('inputs high', read(chip, DEDICATED_GPIO, 'IN_SCAN').IN_STATUS),
  ]);
}
