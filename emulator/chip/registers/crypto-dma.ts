import { interruptRegisters, register, ro, rw, stored, WORD, type Block } from '../declare';
import { IN_LINK_CONTROL, OUT_LINK_CONTROL } from './dma-link';

const ADDRESS = 'Its address';

export const CRYPTO_DMA_REGISTERS = {
  CONF0: register(0x00, 'Resets and bursts', {
    IN_RST: rw(0, 'Resets the receive list, and drops results that are on their way'),
    OUT_RST: rw(1, 'Resets the transmit list, and drops a partly read block'),
    AHBM_FIFO_RST: stored.rw(2),
    AHBM_RST: stored.rw(3),
    IN_LOOP_TEST: stored.rw(4),
    OUT_LOOP_TEST: stored.rw(5),
    OUT_AUTO_WRBACK: rw(6, 'Hands finished transmit descriptors back to the CPU'),
    OUT_NO_RESTART_CLR: stored.rw(7),
    OUT_EOF_MODE: stored.rw(8, { reset: 1 }),
    OUTDSCR_BURST_EN: stored.rw(9),
    INDSCR_BURST_EN: stored.rw(10),
    OUT_DATA_BURST_EN: stored.rw(11),
    MEM_TRANS_EN: rw(12, 'Copies from the transmit list to the receive list, with no accelerator'),
    CLK_EN: stored.rw(13),
  }),
  ...interruptRegisters(
    { raw: 0x04, status: 0x08, enable: 0x0c, clear: 0x10 },
    {
      IN_DONE: ro(0, 'A receive descriptor is finished'),
      IN_SUC_EOF: ro(1, 'The last result has been stored'),
      IN_ERR_EOF: stored.ro(2),
      OUT_DONE: ro(3, 'A transmit descriptor is finished'),
      OUT_EOF: ro(4, 'A transmit descriptor marked EOF is finished'),
      IN_DSCR_ERR: ro(5, 'A receive descriptor is unusable'),
      OUT_DSCR_ERR: ro(6, 'A transmit descriptor is unusable'),
      IN_DSCR_EMPTY: ro(7, 'Results are waiting and the receive list has ended'),
      OUT_TOTAL_EOF: ro(8, 'The transmit list is finished'),
      INFIFO_FULL_WM: stored.ro(9),
    },
  ),
  OUT_STATUS: register(0x14, 'The FIFO towards the accelerator', {
    OUT_FULL: stored.ro(0),
    OUT_EMPTY: ro(1, 'It holds nothing'),
  }),
  IN_STATUS: register(0x1c, 'The FIFO of results', {
    IN_FULL: ro(0, 'AES must wait'),
    IN_EMPTY: ro(1, 'It holds nothing'),
  }),
  OUT_LINK: register(0x24, 'Controls the list that feeds the accelerator', {
    ...OUT_LINK_CONTROL,
    OUTLINK_PARK: ro(31, 'The list is not running'),
  }),
  IN_LINK: register(0x28, "Controls the list that takes AES's results", {
    ...IN_LINK_CONTROL,
    INLINK_AUTO_RET: stored.rw(20, { reset: 1 }),
    INLINK_PARK: ro(31, 'The list is not running'),
  }),
  CONF1: register(0x2c, 'Ownership and PSRAM', {
    INFIFO_FULL_THRS: stored.rw([11, 0]),
    CHECK_OWNER: rw(12, 'Refuses descriptors that the CPU owns'),
    EXT_MEM_BK_SIZE: rw([14, 13], 'The alignment of receive buffers in PSRAM', {
      values: { BYTES_16: 0, BYTES_32: 1, BYTES_64: 2 },
    }),
  }),
  STATE0: register(0x30, 'State of the receive side', { INLINK_DSCR_ADDR: ro([17, 0], 'Its descriptor, in words') }),
  STATE1: register(0x34, 'State of the transmit side', { OUTLINK_DSCR_ADDR: ro([17, 0], 'Its descriptor, in words') }),
  OUT_EOF_DES_ADDR: register(0x38, 'The last transmit descriptor marked EOF', { OUT_EOF_DES_ADDR: ro(WORD, ADDRESS) }),
  IN_SUC_EOF_DES_ADDR: register(0x3c, 'The descriptor of the last result', { IN_SUC_EOF_DES_ADDR: ro(WORD, ADDRESS) }),
  IN_ERR_EOF_DES_ADDR: register(0x40, 'A descriptor that ended badly', { IN_ERR_EOF_DES_ADDR: stored.ro(WORD) }),
  OUT_EOF_BFR_DES_ADDR: register(0x44, 'The descriptor before the EOF', { OUT_EOF_BFR_DES_ADDR: ro(WORD, ADDRESS) }),
  AHB_TEST: register(0x48, 'For factory tests', { AHB_TESTMODE: stored.rw([2, 0]), AHB_TESTADDR: stored.rw([5, 4]) }),
  IN_DSCR: register(0x4c, 'The present receive descriptor', { INLINK_DSCR: ro(WORD, ADDRESS) }),
  IN_DSCR_BF0: register(0x50, 'The receive descriptor one back', { INLINK_DSCR_BF0: ro(WORD, ADDRESS) }),
  IN_DSCR_BF1: register(0x54, 'The receive descriptor two back', { INLINK_DSCR_BF1: ro(WORD, ADDRESS) }),
  OUT_DSCR: register(0x58, 'The present transmit descriptor', { OUTLINK_DSCR: ro(WORD, ADDRESS) }),
  OUT_DSCR_BF0: register(0x5c, 'The transmit descriptor one back', { OUTLINK_DSCR_BF0: ro(WORD, ADDRESS) }),
  OUT_DSCR_BF1: register(0x60, 'The transmit descriptor two back', { OUTLINK_DSCR_BF1: ro(WORD, ADDRESS) }),
  AES_SHA_SELECT: register(0x64, 'Who is served', {
    SELECT: rw(0, 'The other one waits', { values: { AES: 0, SHA: 1 } }),
  }),
  PD_CONF: register(0x68, 'Power of the FIFOs', {
    RAM_FORCE_PD: stored.rw(4),
    RAM_FORCE_PU: stored.rw(5, { reset: 1 }),
    RAM_CLK_FO: stored.rw(6),
  }),
  DATE: register(0xfc, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x19050700 }) }),
};

export const CRYPTO_DMA: Block<typeof CRYPTO_DMA_REGISTERS> = {
  name: 'CRYPTO_DMA',
  description: 'DMA for AES and SHA',
  base: 0x3f43_f000,
  registers: CRYPTO_DMA_REGISTERS,
  gate: 'CRYPTO_DMA',
};
