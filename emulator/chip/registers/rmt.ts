import { interruptRegisters, readToPop, register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

export const RMT_BLOCK_WORDS = 64;
const CHANNELS = repeat(4, 4);

export const RMT_REGISTERS = {
  CHnDATA: register(
    0x00,
    "The channel's RAM as a FIFO",
    { DATA: readToPop(WORD, 'Reads or writes the next word') },
    CHANNELS,
  ),
  CHnCONF0: register(
    0x10,
    'Channel clock, RAM and carrier',
    {
      DIV_CNT: rw([7, 0], 'Source cycles per tick; 0 divides by 256', { reset: 2 }),
      IDLE_THRES: rw([23, 8], 'More ticks than this with no edge end a reception', { reset: 0x1000 }),
      MEM_SIZE: rw([26, 24], "RAM blocks, from the channel's own upwards", { reset: 1 }),
      CARRIER_EFF_EN: rw(27, 'Leaves the carrier out while idle', { reset: 1 }),
      CARRIER_EN: rw(28, 'Adds the carrier when sending, and removes it when receiving', { reset: 1 }),
      CARRIER_OUT_LV: rw(29, 'The level that bears the carrier', { reset: 1 }),
    },
    repeat(4, 8),
  ),
  CHnCONF1: register(
    0x14,
    'Channel control',
    {
      TX_START: wo(0, 'Starts sending from the first word'),
      RX_EN: rw(1, 'Receives'),
      MEM_WR_RST: wo(2, 'Returns the receiver to the first word'),
      MEM_RD_RST: wo(3, 'Returns the transmitter to the first word'),
      APB_MEM_RST: wo(4, 'Returns the FIFO port to the first word'),
      MEM_OWNER: rw(5, 'Who may use the RAM', { reset: 1, values: { TRANSMITTER: 0, RECEIVER: 1 } }),
      TX_CONTI_MODE: rw(6, 'Starts again at the end marker'),
      RX_FILTER_EN: rw(7, 'Filters the input'),
      RX_FILTER_THRES: rw([15, 8], 'Pulses shorter than this many APB cycles are ignored', { reset: 15 }),
      CHK_RX_CARRIER_EN: stored.rw(16),
      REF_ALWAYS_ON: rw(17, 'Source', { values: { REF_TICK: 0, APB_CLK: 1 } }),
      IDLE_OUT_LV: rw(18, 'The idle level'),
      IDLE_OUT_EN: rw(19, "Idles at IDLE_OUT_LV instead of the end marker's level"),
      TX_STOP: wo(20, 'Stops sending at once'),
    },
    repeat(4, 8),
  ),
  CHnSTATUS: register(
    0x30,
    'Channel state',
    {
      MEM_WADDR_EX: ro([8, 0], 'The RAM word that the receiver writes next'),
      MEM_RADDR_EX: ro([18, 10], 'The RAM word that the transmitter reads next'),
      STATE: ro([22, 20], 'What the channel is doing', { values: { IDLE: 0, SEND: 1, RECEIVE: 3 } }),
      MEM_OWNER_ERR: ro(23, 'The RAM was used against MEM_OWNER'),
      MEM_FULL: ro(24, 'The receiver ran out of RAM'),
      MEM_EMPTY: ro(25, 'The transmitter ran out of RAM before an end marker'),
      APB_MEM_WR_ERR: ro(26, "A FIFO write went past the channel's RAM"),
      APB_MEM_RD_ERR: ro(27, "A FIFO read went past the channel's RAM"),
    },
    CHANNELS,
  ),
  CHnADDR: register(
    0x40,
    'Position of the FIFO port',
    {
      APB_MEM_WADDR: ro([8, 0], 'The RAM word that is written next'),
      APB_MEM_RADDR: ro([18, 10], 'The RAM word that is read next'),
    },
    CHANNELS,
  ),
  ...interruptRegisters(
    { raw: 0x50, status: 0x54, enable: 0x58, clear: 0x5c },
    {
      CHn_TX_END: ro(0, 'The transmitter met an end marker', repeat(4, 3)),
      CHn_RX_END: ro(1, 'The input went idle', repeat(4, 3)),
      CHn_ERR: ro(2, 'The channel ran out of RAM, or did not own it', repeat(4, 3)),
      CHn_TX_THR_EVENT: ro(12, 'Another TX_LIM words were sent', repeat(4, 1)),
      CHn_TX_LOOP: ro(16, 'Another TX_LOOP_NUM loops were sent', repeat(4, 1)),
    },
  ),
  CHnCARRIER_DUTY: register(
    0x60,
    'The carrier that is sent',
    {
      CARRIER_LOW: rw([15, 0], 'Low time in source cycles, less one', { reset: 0x40 }),
      CARRIER_HIGH: rw([31, 16], 'High time in source cycles, less one', { reset: 0x40 }),
    },
    CHANNELS,
  ),
  CHn_TX_LIM: register(
    0x70,
    'Transmit events',
    {
      TX_LIM: rw([8, 0], 'Words per threshold event', { reset: 0x80 }),
      TX_LOOP_NUM: rw([18, 9], 'Loops per loop event'),
      TX_LOOP_CNT_EN: rw(19, 'Counts loops'),
      LOOP_COUNT_RESET: wo(20, 'Clears the loop count'),
    },
    CHANNELS,
  ),
  APB_CONF: register(0x80, 'Settings of the RAM', {
    APB_FIFO_MASK: rw(0, 'How the CPU reaches the RAM', { values: { FIFO: 0, DIRECT: 1 } }),
    MEM_TX_WRAP_EN: rw(1, 'A transmitter goes on from its last word to its first'),
    MEM_CLK_FORCE_ON: stored.rw(2, { reset: 1 }),
    MEM_FORCE_PD: rw(3, 'Powers the RAM down, which loses its contents'),
    MEM_FORCE_PU: stored.rw(4),
    CLK_EN: stored.rw(31),
  }),
  TX_SIM: register(0x84, 'Starts channels together', {
    TX_SIM_CHn: rw(0, 'The channel is in the group', repeat(4, 1)),
    TX_SIM_EN: rw(4, 'Channels in the group wait until all of them have been started'),
  }),
  REF_CNT_RST: register(0x88, 'Resets dividers', { REF_CNT_RST_CHn: wo(0, 'Begins a tick now', repeat(4, 1)) }),
  CHn_RX_CARRIER_RM: register(
    0x8c,
    'The carrier that is removed',
    {
      CARRIER_LOW_THRES: rw([15, 0], 'Its longest low time in ticks, less one'),
      CARRIER_HIGH_THRES: rw([31, 16], 'Its longest high time in ticks, less one'),
    },
    CHANNELS,
  ),
  DATE: register(0xfc, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x19072601 }) }),
  RAMn: register(
    0x400,
    'Two pulse codes',
    {
      PERIOD0: rw([14, 0], 'Length of the first pulse in ticks; 0 is the end marker'),
      LEVEL0: rw(15, 'Its level'),
      PERIOD1: rw([30, 16], 'Length of the second pulse in ticks; 0 is the end marker'),
      LEVEL1: rw(31, 'Its level'),
    },
    repeat(4 * RMT_BLOCK_WORDS, 4),
  ),
};

export const RMT: Block<typeof RMT_REGISTERS> = {
  name: 'RMT',
  description: 'Remote control transmitter and receiver',
  base: 0x3f41_6000,
  registers: RMT_REGISTERS,
  gate: 'RMT',
};
