import { interruptRegisters, register, ro, rw, stored, WORD, type Block } from '../declare';
import { IN_LINK_CONTROL, OUT_LINK_CONTROL } from './dma-link';

export const CP_DMA_REGISTERS = {
  ...interruptRegisters(
    { raw: 0x00, status: 0x04, enable: 0x08, clear: 0x0c },
    {
      IN_DONE: ro(0, 'A receive descriptor is finished'),
      IN_SUC_EOF: ro(1, 'The end of the data has been stored'),
      OUT_DONE: ro(2, 'A transmit descriptor is finished'),
      OUT_EOF: ro(3, 'A transmit descriptor marked EOF is finished'),
      IN_DSCR_ERR: ro(4, 'A receive descriptor is unusable'),
      OUT_DSCR_ERR: ro(5, 'A transmit descriptor is unusable'),
      IN_DSCR_EMPTY: ro(6, 'Data is waiting and the receive list has ended'),
      OUT_TOTAL_EOF: ro(7, 'The transmit list is finished'),
      CRC_DONE: stored.ro(8),
    },
  ),
  OUT_LINK: register(0x10, 'Controls the transmit list', {
    ...OUT_LINK_CONTROL,
    OUTLINK_PARK: ro(31, 'The list is not running'),
  }),
  IN_LINK: register(0x14, 'Controls the receive list', {
    ...IN_LINK_CONTROL,
    INLINK_PARK: ro(31, 'The list is not running'),
  }),
  OUT_EOF_DES_ADDR: register(0x18, 'The last transmit descriptor marked EOF', {
    OUT_EOF_DES_ADDR: ro(WORD, 'Its address'),
  }),
  IN_EOF_DES_ADDR: register(0x1c, 'The receive descriptor in which the data ended', {
    IN_SUC_EOF_DES_ADDR: ro(WORD, 'Its address'),
  }),
  OUT_EOF_BFR_DES_ADDR: register(0x20, 'The transmit descriptor before the one marked EOF', {
    OUT_EOF_BFR_DES_ADDR: ro(WORD, 'Its address'),
  }),
  INLINK_DSCR: register(0x24, 'The present receive descriptor', { INLINK_DSCR: ro(WORD, 'Its address') }),
  INLINK_DSCR_BF0: register(0x28, 'The receive descriptor one back', { INLINK_DSCR_BF0: ro(WORD, 'Its address') }),
  INLINK_DSCR_BF1: register(0x2c, 'The receive descriptor two back', { INLINK_DSCR_BF1: ro(WORD, 'Its address') }),
  OUTLINK_DSCR: register(0x30, 'The present transmit descriptor', { OUTLINK_DSCR: ro(WORD, 'Its address') }),
  OUTLINK_DSCR_BF0: register(0x34, 'The transmit descriptor one back', { OUTLINK_DSCR_BF0: ro(WORD, 'Its address') }),
  OUTLINK_DSCR_BF1: register(0x38, 'The transmit descriptor two back', { OUTLINK_DSCR_BF1: ro(WORD, 'Its address') }),
  CONF: register(0x3c, 'Resets and descriptor ownership', {
    IN_RST: rw(0, 'Resets the receive list'),
    OUT_RST: rw(1, 'Resets the transmit list'),
    CMDFIFO_RST: stored.rw(2),
    FIFO_RST: rw(3, 'Drops data that is on its way'),
    OUT_OWNER: rw(4, 'The owner bit written back to transmit descriptors'),
    IN_OWNER: rw(5, 'The owner bit written back to receive descriptors'),
    OUT_AUTO_WRBACK: rw(6, 'Writes finished transmit descriptors back'),
    CHECK_OWNER: rw(7, 'Refuses descriptors that the CPU owns'),
    CRC_CAL_RESET: stored.rw(8),
    CRC_CAL_EN: stored.rw(9),
    CRC_BIG_ENDIAN_EN: stored.rw(10),
    CRC_OUT_REVERSE_EN: stored.rw(11),
    CLK_EN: stored.rw(31),
  }),
  IN_ST: register(0x40, 'State of the receive side', {
    INLINK_DSCR_ADDR: ro([17, 0], "The present descriptor's address, in words"),
    IN_DSCR_STATE: stored.ro([19, 18]),
    IN_STATE: stored.ro([22, 20]),
    FIFO_EMPTY: ro(23, 'No data is on its way'),
  }),
  OUT_ST: register(0x44, 'State of the transmit side', {
    OUTLINK_DSCR_ADDR: ro([17, 0], "The present descriptor's address, in words"),
    OUT_DSCR_STATE: stored.ro([19, 18]),
    OUT_STATE: stored.ro([22, 20]),
    FIFO_FULL: ro(23, 'The FIFO has no room'),
  }),
  CRC_OUT: register(0x48, 'The CRC of the copied data', { CRC_RESULT: stored.ro(WORD) }),
  DATE: register(0xfc, 'Hardware version', { DMA_DATE: stored.rw(WORD, { reset: 0x18082000 }) }),
};

export const CP_DMA: Block<typeof CP_DMA_REGISTERS> = {
  name: 'CP_DMA',
  description: 'Copy DMA',
  base: 0x3f4c_3000,
  registers: CP_DMA_REGISTERS,
};
