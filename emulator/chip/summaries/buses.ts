import { spiDivider } from '../bus-rules';
import type { SpiBlock } from '../registers/spi';
import { read, type ChipReading } from './reading';
import { frequency, sentence } from './words';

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
