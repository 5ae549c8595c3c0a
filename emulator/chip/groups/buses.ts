import { SPI2, SPI3 } from '../registers/spi';
import { summariseGeneralSpi } from '../summaries/buses';
import type { BlockGroup } from './group';

/** SPI2, SPI3, I2S, TWAI and dedicated GPIO. */
export const BUSES: BlockGroup = {
  blocks: [SPI2, SPI3],
  summaries: {
    SPI2: (chip) => summariseGeneralSpi(chip, SPI2),
    SPI3: (chip) => summariseGeneralSpi(chip, SPI3),
  },
};
