import {
  interruptRegisters,
  readToPop,
  register,
  repeat,
  ro,
  rw,
  selfClearing,
  stored,
  wo,
  WORD,
  type Block,
} from '../declare';

export const I2C_REGISTERS = {
  SCL_LOW_PERIOD: register(0x00, 'Master timing', { SCL_LOW_PERIOD: rw([13, 0], 'Cycles that SCL is low, less 1') }),
  CTR: register(0x04, 'Mode and start', {
    SDA_FORCE_OUT: rw(0, 'Drives SDA both ways, so the pad must be open-drain', { reset: 1 }),
    SCL_FORCE_OUT: rw(1, 'Drives SCL both ways, so the pad must be open-drain', { reset: 1 }),
    SAMPLE_SCL_LEVEL: stored.rw(2),
    RX_FULL_ACK_LEVEL: rw(3, 'Answers with NACK when the receive FIFO is full', { reset: 1 }),
    MS_MODE: rw(4, 'The role', { values: { SLAVE: 0, MASTER: 1 } }),
    TRANS_START: selfClearing(5, 'Runs the commands from the first'),
    TX_LSB_FIRST: rw(6, 'Sends the lowest bit first'),
    RX_LSB_FIRST: rw(7, 'Takes the first bit received as the lowest'),
    CLK_EN: stored.rw(8),
    ARBITRATION_EN: rw(9, 'Waits for a busy bus, and yields to another master', { reset: 1 }),
    FSM_RST: selfClearing(10, 'Abandons the transfer and releases both lines'),
    REF_ALWAYS_ON: rw(11, 'The clock', { reset: 1, values: { REF_TICK: 0, APB_CLK: 1 } }),
  }),
  SR: register(0x08, 'Status', {
    RESP_REC: ro(0, 'The last answer received', { values: { ACK: 0, NACK: 1 } }),
    SLAVE_RW: ro(1, 'What the master asked of this slave', { values: { WRITE: 0, READ: 1 } }),
    TIME_OUT: ro(2, 'This transfer timed out'),
    ARB_LOST: ro(3, 'This transfer lost arbitration'),
    BUS_BUSY: ro(4, 'A START has been seen and no STOP yet, unless this master has paused at an END'),
    SLAVE_ADDRESSED: ro(5, 'The master has addressed this slave'),
    BYTE_TRANS: ro(6, 'A byte has been moved since the last START'),
    RXFIFO_CNT: ro([13, 8], 'Bytes waiting to be read'),
    STRETCH_CAUSE: ro([15, 14], 'Why the slave last held SCL', { values: { ADDRESSED: 0, TX_EMPTY: 1, RX_FULL: 2 } }),
    TXFIFO_CNT: ro([23, 18], 'Bytes waiting to be sent'),
    SCL_MAIN_STATE_LAST: ro([26, 24], 'The part of the byte', {
      values: { IDLE: 0, ADDRESS: 1, ACK_ADDRESS: 2, RX_DATA: 3, TX_DATA: 4, SEND_ACK: 5, WAIT_ACK: 6 },
    }),
    SCL_STATE_LAST: ro([30, 28], "The master's part of the clock", {
      values: { IDLE: 0, START: 1, FALLING: 2, LOW: 3, RISING: 4, HIGH: 5, STOP: 6 },
    }),
  }),
  TO: register(0x0c, 'Bus timeout', {
    TIME_OUT_VALUE: rw([23, 0], 'Cycles that SCL may stand still in a transfer'),
    TIME_OUT_EN: rw(24, 'Enables the timeout'),
  }),
  SLAVE_ADDR: register(0x10, 'The address of this slave', {
    SLAVE_ADDR: rw([14, 0], 'Bits 6:0 match the first byte, and bits 14:7 the second of a 10-bit address'),
    ADDR_10BIT_EN: rw(31, 'The address takes two bytes'),
  }),
  FIFO_ST: register(0x14, 'Which parts of the RAMs were used between the last two updates', {
    RXFIFO_START_ADDR: ro([4, 0], 'The first byte received'),
    RXFIFO_END_ADDR: ro([9, 5], 'The last byte received'),
    TXFIFO_START_ADDR: ro([14, 10], 'The first byte sent'),
    TXFIFO_END_ADDR: ro([19, 15], 'The last byte sent'),
    RX_UPDATE: wo(20, 'Latches the receive addresses'),
    TX_UPDATE: wo(21, 'Latches the transmit addresses'),
    SLAVE_RW_POINT: ro([29, 22], 'The RAM address that the master last gave this slave'),
  }),
  FIFO_CONF: register(0x18, 'FIFO settings', {
    RXFIFO_WM_THRHD: rw([4, 0], 'More bytes than this raise RXFIFO_WM', { reset: 11 }),
    TXFIFO_WM_THRHD: rw([9, 5], 'Fewer bytes than this raise TXFIFO_WM', { reset: 4 }),
    NONFIFO_EN: rw(10, 'The RAMs are used by address, and wrap around'),
    FIFO_ADDR_CFG_EN: rw(11, 'The first byte written to this slave is a RAM address'),
    RX_FIFO_RST: rw(12, 'Holds the receive FIFO empty'),
    TX_FIFO_RST: rw(13, 'Holds the transmit FIFO empty'),
    NONFIFO_RX_THRES: rw([19, 14], 'Without FIFOs, receiving more bytes than this raises RXFIFO_UDF', { reset: 21 }),
    NONFIFO_TX_THRES: rw([25, 20], 'Without FIFOs, sending more bytes than this raises TXFIFO_OVF', { reset: 21 }),
    FIFO_PRT_EN: rw(26, 'Enables the watermark, overflow and underflow events', { reset: 1 }),
  }),
  DATA: register(0x1c, 'The FIFO port: a write queues a byte to send', {
    FIFO_RDATA: readToPop([7, 0], 'The oldest byte received'),
  }),
  ...interruptRegisters(
    { raw: 0x20, status: 0x2c, enable: 0x28, clear: 0x24 },
    {
      RXFIFO_WM: ro(0, 'The receive FIFO is above its watermark'),
      TXFIFO_WM: ro(1, 'The transmit FIFO is below its watermark'),
      RXFIFO_OVF: ro(2, 'A byte was lost to a full receive FIFO'),
      END_DETECT: ro(3, 'An END command has paused the transfer'),
      BYTE_TRANS_DONE: ro(4, 'A byte was sent or received'),
      ARBITRATION_LOST: ro(5, 'SDA was low while this master left it high'),
      MST_TXFIFO_UDF: ro(6, 'The master had to send from an empty FIFO'),
      TRANS_COMPLETE: ro(7, 'A STOP has ended the transfer'),
      TIME_OUT: ro(8, 'SCL stood still for too long'),
      TRANS_START: ro(9, 'This master sent a START'),
      NACK: ro(10, 'The master got the wrong answer, or the slave a NACK'),
      TXFIFO_OVF: ro(11, 'A full transmit FIFO was written, or NONFIFO_TX_THRES was passed'),
      RXFIFO_UDF: ro(12, 'An empty receive FIFO was read, or NONFIFO_RX_THRES was passed'),
      SCL_ST_TO: ro(13, 'The master waited longer than SCL_ST_TO for the bus'),
      SCL_MAIN_ST_TO: ro(14, 'The master waited longer than SCL_MAIN_ST_TO for the bus'),
      DET_START: ro(15, 'A START was seen'),
      SLAVE_STRETCH: ro(16, 'This slave is holding SCL low'),
    },
  ),
  SDA_HOLD: register(0x30, 'Data timing', {
    SDA_HOLD_TIME: rw([9, 0], 'Cycles from the fall of SCL to a change of SDA'),
  }),
  SDA_SAMPLE: register(0x34, 'Data timing', {
    SDA_SAMPLE_TIME: rw([9, 0], 'Cycles from the rise of SCL until the master samples SDA'),
  }),
  SCL_HIGH_PERIOD: register(0x38, 'Master timing', {
    SCL_HIGH_PERIOD: rw([13, 0], 'Cycles that SCL stays high after the wait'),
    SCL_WAIT_HIGH_PERIOD: rw([27, 14], 'Cycles allowed for SCL to rise'),
  }),
  SCL_START_HOLD: register(0x40, 'Master timing', {
    SCL_START_HOLD_TIME: rw([9, 0], 'Cycles from a START to the fall of SCL, less 1', { reset: 8 }),
  }),
  SCL_RSTART_SETUP: register(0x44, 'Master timing', {
    SCL_RSTART_SETUP_TIME: rw([9, 0], 'Cycles from the rise of SCL to a repeated START', { reset: 8 }),
  }),
  SCL_STOP_HOLD: register(0x48, 'Master timing', {
    SCL_STOP_HOLD_TIME: rw([13, 0], 'Cycles that the bus is left free after a STOP'),
  }),
  SCL_STOP_SETUP: register(0x4c, 'Master timing', {
    SCL_STOP_SETUP_TIME: rw([9, 0], 'Cycles from the rise of SCL to a STOP'),
  }),
  SCL_FILTER_CFG: register(0x50, 'A glitch filter', {
    SCL_FILTER_THRES: rw([3, 0], 'Pulses of fewer cycles than this are ignored'),
    SCL_FILTER_EN: rw(4, 'Enables the filter', { reset: 1 }),
  }),
  SDA_FILTER_CFG: register(0x54, 'A glitch filter', {
    SDA_FILTER_THRES: rw([3, 0], 'Pulses of fewer cycles than this are ignored'),
    SDA_FILTER_EN: rw(4, 'Enables the filter', { reset: 1 }),
  }),
  COMDn: register(
    0x58,
    'A command for the master',
    {
      BYTE_NUM: rw([7, 0], 'Bytes to write or read'),
      ACK_CHECK_EN: rw(8, 'A write stops unless each answer is ACK_EXP'),
      ACK_EXP: rw(9, 'The answer that a write expects', { values: { ACK: 0, NACK: 1 } }),
      ACK_VALUE: rw(10, 'The answer that a read gives', { values: { ACK: 0, NACK: 1 } }),
      OP_CODE: rw([13, 11], 'What to do', { values: { RSTART: 0, WRITE: 1, READ: 2, STOP: 3, END: 4 } }),
      COMMAND_DONE: rw(31, 'The command has been carried out'),
    },
    repeat(16, 4),
  ),
  SCL_ST_TIME_OUT: register(0x98, 'Timeout of the clock state machine', {
    SCL_ST_TO: rw([23, 0], 'Cycles that it may wait for the bus', { reset: 0x100 }),
  }),
  SCL_MAIN_ST_TIME_OUT: register(0x9c, 'Timeout of the byte state machine', {
    SCL_MAIN_ST_TO: rw([23, 0], 'Cycles that it may wait for the bus', { reset: 0x100 }),
  }),
  SCL_SP_CONF: register(0xa0, 'Bus clear, and holding the lines low', {
    SCL_RST_SLV_EN: selfClearing(0, 'An idle master sends clock pulses and a STOP'),
    SCL_RST_SLV_NUM: rw([5, 1], 'How many pulses'),
    SCL_PD_EN: rw(6, 'With SCL_FORCE_OUT, holds SCL low'),
    SDA_PD_EN: rw(7, 'With SDA_FORCE_OUT, holds SDA low'),
  }),
  SCL_STRETCH_CONF: register(0xa4, 'Clock stretching by this slave', {
    STRETCH_PROTECT_NUM: rw([9, 0], 'Cycles from the end of a stretch to the release of SCL'),
    SLAVE_SCL_STRETCH_EN: rw(10, 'Enables stretching'),
    SLAVE_SCL_STRETCH_CLR: wo(11, 'Ends the stretch'),
  }),
  DATE: register(0xf8, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x19052000 }) }),
  RAMn: register(
    0x100,
    'A byte of RAM by its address',
    { DATA: ro([7, 0], 'Reads the receive RAM; a write goes to the transmit RAM') },
    repeat(32, 4),
  ),
  TX_RAMn: register(
    0x180,
    'A byte of RAM by its address',
    { DATA: ro([7, 0], 'Reads the transmit RAM back') },
    repeat(32, 4),
  ),
};

/** ESP-IDF's driver asks for a bus clear in the middle of resetting the block, after each few failed transfers. */
const startUpOffsets = [I2C_REGISTERS.SCL_SP_CONF.offset];

export const I2C0: Block<typeof I2C_REGISTERS> = {
  name: 'I2C0',
  description: 'I2C controller 0',
  base: 0x3f41_3000,
  registers: I2C_REGISTERS,
  gate: 'I2C_EXT0',
  startUpOffsets,
};

export const I2C1: Block<typeof I2C_REGISTERS> = {
  name: 'I2C1',
  description: 'I2C controller 1',
  base: 0x3f42_7000,
  registers: I2C_REGISTERS,
  gate: 'I2C_EXT1',
  startUpOffsets,
};
