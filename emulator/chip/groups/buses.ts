import { DEDICATED_GPIO } from '../registers/dedicated-gpio';
import { I2S0 } from '../registers/i2s';
import { SPI2, SPI3 } from '../registers/spi';
import { TWAI } from '../registers/twai';
import { summariseDedicatedGpio, summariseGeneralSpi, summariseI2s, summariseTwai } from '../summaries/buses';
import type { BlockGroup } from './group';

/** SPI2, SPI3, I2S, TWAI and dedicated GPIO. */
export const BUSES: BlockGroup = {
  blocks: [SPI2, SPI3, I2S0, TWAI, DEDICATED_GPIO],
  summaries: {
    SPI2: (chip) => summariseGeneralSpi(chip, SPI2),
    SPI3: (chip) => summariseGeneralSpi(chip, SPI3),
    I2S0: summariseI2s,
    TWAI: summariseTwai,
    DEDICATED_GPIO: summariseDedicatedGpio,
  },
};
