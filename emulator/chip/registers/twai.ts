import { register, repeat, ro, rw, stored, wo, type Block } from '../declare';

export const TWAI_REGISTERS = {
  MODE: register(0x00, 'Modes', {
    RESET_MODE: rw(0, 'Takes the controller off the bus, so that it can be set up; bus-off sets it', { reset: 1 }),
    LISTEN_ONLY_MODE: rw(1, 'Neither sends nor acknowledges, and freezes the error counters'),
    SELF_TEST_MODE: rw(2, 'A frame needs no acknowledgement'),
    RX_FILTER_MODE: rw(3, 'How the acceptance code and mask are used', { values: { DUAL: 0, SINGLE: 1 } }),
  }),
  CMD: register(0x04, 'Commands', {
    TX_REQ: wo(0, 'Sends the transmit buffer'),
    ABORT_TX: wo(1, 'Withdraws a frame that has not begun; together with a request, allows one attempt'),
    RELEASE_BUF: wo(2, 'Moves on to the next received frame'),
    CLR_OVERRUN: wo(3, 'Clears OVERRUN_ST'),
    SELF_RX_REQ: wo(4, 'Sends the transmit buffer, and receives it too'),
  }),
  STATUS: register(0x08, 'Status', {
    RX_BUF_ST: ro(0, 'A received frame is waiting'),
    OVERRUN_ST: ro(1, 'A frame found no room'),
    TX_BUF_ST: ro(2, 'The transmit buffer is free'),
    TX_COMPLETE: ro(3, 'The last frame was sent', { reset: 1 }),
    RX_ST: ro(4, 'Receiving'),
    TX_ST: ro(5, 'Transmitting'),
    ERR_ST: ro(6, 'An error counter is at the warning limit or above'),
    BUS_OFF_ST: ro(7, 'Errors have taken the controller off the bus'),
    MISS_ST: ro(8, 'The waiting frame is one that found no room'),
  }),
  INT_RAW: register(0x0c, 'Enabled events that have happened. Reading clears all but RX', {
    RX: ro(0, 'A received frame is waiting'),
    TX: ro(1, 'The transmit buffer has become free'),
    ERR_WARN: ro(2, 'ERR_ST or BUS_OFF_ST has changed'),
    OVERRUN: ro(3, 'A frame found no room'),
    ERR_PASSIVE: ro(5, 'The controller has become error passive, or active again'),
    ARB_LOST: ro(6, 'Arbitration was lost'),
    BUS_ERR: ro(7, 'There was an error on the bus'),
  }),
  INT_ENA: register(0x10, 'Events that are recorded, and raise the interrupt', {
    RX: rw(0, 'A received frame is waiting'),
    TX: rw(1, 'The transmit buffer has become free'),
    ERR_WARN: rw(2, 'ERR_ST or BUS_OFF_ST has changed'),
    OVERRUN: rw(3, 'A frame found no room'),
    ERR_PASSIVE: rw(5, 'The controller has become error passive, or active again'),
    ARB_LOST: rw(6, 'Arbitration was lost'),
    BUS_ERR: rw(7, 'There was an error on the bus'),
  }),
  BUS_TIMING_0: register(0x18, 'The time quantum. Written in reset mode', {
    BAUD_PRESC: rw([13, 0], 'Pairs of APB cycles in a quantum, less one'),
    SYNC_JUMP_WIDTH: rw([15, 14], 'Quanta by which an edge may move a bit, less one'),
  }),
  BUS_TIMING_1: register(0x1c, 'The parts of a bit. Written in reset mode', {
    TIME_SEG1: rw([3, 0], 'Quanta between synchronisation and the sample point, less one'),
    TIME_SEG2: rw([6, 4], 'Quanta after the sample point, less one'),
    TIME_SAMP: stored.rw(7),
  }),
  ARB_LOST_CAP: register(0x2c, 'Where arbitration was lost. Reading allows the next capture', {
    ARB_LOST_CAP: ro([4, 0], "The bit, from the identifier's first"),
  }),
  ERR_CODE_CAP: register(0x30, 'The first bus error. Reading allows the next capture', {
    ECC_SEGMENT: ro([4, 0], 'The part of the frame', {
      values: {
        ID_28_21: 2,
        START: 3,
        SRTR: 4,
        IDE: 5,
        ID_20_18: 6,
        ID_17_13: 7,
        CRC: 8,
        R0: 9,
        DATA: 10,
        DLC: 11,
        RTR: 12,
        R1: 13,
        ID_4_0: 14,
        ID_12_5: 15,
        ACTIVE_FLAG: 17,
        ERROR_DELIMITER: 23,
        CRC_DELIMITER: 24,
        ACK_SLOT: 25,
        END: 26,
        ACK_DELIMITER: 27,
        OVERLOAD_FLAG: 28,
      },
    }),
    ECC_DIRECTION: ro(5, "The controller's role", { values: { TX: 0, RX: 1 } }),
    ECC_TYPE: ro([7, 6], 'The kind of error', { values: { BIT: 0, FORM: 1, STUFF: 2, OTHER: 3 } }),
  }),
  ERR_WARNING_LIMIT: register(0x34, 'When errors give a warning. Written in reset mode', {
    ERR_WARNING_LIMIT: rw([7, 0], 'The count', { reset: 96 }),
  }),
  RX_ERR_CNT: register(0x38, 'The receive error counter. Written in reset mode', {
    RX_ERR_CNT: rw([7, 0], 'The count'),
  }),
  TX_ERR_CNT: register(0x3c, 'The transmit error counter. Written in reset mode', {
    TX_ERR_CNT: rw([7, 0], 'The count; 255 forces bus-off, where it counts the recovery down'),
  }),
  DATA_n: register(
    0x40,
    'Writes the frame to send, and reads the one received. In reset mode, the acceptance code and mask',
    { BYTE: rw([7, 0], 'One byte') },
    repeat(13, 4),
  ),
  RX_MESSAGE_CNT: register(0x74, 'Received frames', { RX_MESSAGE_COUNTER: ro([6, 0], 'How many are waiting') }),
  CLOCK_DIVIDER: register(0x7c, 'The clock output', {
    CD: rw([7, 0], 'Divides APB_CLK by twice one more than this; 255 does not divide'),
    CLOCK_OFF: rw(8, 'Stops it'),
  }),
};

export const TWAI: Block<typeof TWAI_REGISTERS> = {
  name: 'TWAI',
  description: 'Two-wire automotive interface (CAN 2.0)',
  base: 0x3f42_b000,
  registers: TWAI_REGISTERS,
  gate: 'TWAI',
};
