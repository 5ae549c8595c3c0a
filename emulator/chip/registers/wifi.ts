// Espressif publishes no list of these registers. The names are ours, and the meanings are inferred from their use.
import { interruptRegisters, register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

const QUEUES = 5;

export const TX_RESULTS = { SENT: 0, NO_CTS: 2, NO_ACK: 5 } as const;

export const WIFI_MAC_REGISTERS = {
  RX_CONF: register(0x88, 'The receiver', {
    RELOAD: wo(0, 'Takes up a longer list of buffers, at once'),
    ENABLE: rw(31, 'Listens; nothing is ever received'),
  }),
  ...interruptRegisters(
    { enable: 0xc34, raw: 0xc38, status: 0xc3c, clear: 0xc40 },
    { TX_END: ro(7, 'A queue has finished with its frame') },
  ),
  STATE: register(0xc98, 'Stops the MAC, and shows whether it is busy', {
    STOP: stored.rw(12),
    BUSY: ro([14, 13], 'Always 0, so stopping takes no time'),
  }),
  TX_ENDED_CLR: register(
    0xca4,
    'Write 1 to clear a bit of TX_ENDED',
    { QUEUEn: wo(0, 'Clears the bit of this queue', repeat(QUEUES, 1)) },
    { clears: 'TX_ENDED' },
  ),
  TX_ENDED: register(0xca8, 'Queues that have finished with their frame', {
    QUEUEn: ro(0, 'Its TX_RESULT is ready', repeat(QUEUES, 1)),
  }),
  TXn_CONF: register(
    0xd00,
    'Starts a transmit queue',
    {
      DESCRIPTOR: stored.rw([19, 0]),
      RESPONSE: rw([26, 24], 'The kind of acknowledgement to wait for; 0 for none'),
      RTS: rw(27, 'Asks the peer for leave to send first'),
      VALID: rw(30, 'The queue holds a frame; cleared when it ends'),
      ENABLE: rw(31, 'Sends the frame; cleared when it ends'),
    },
    repeat(QUEUES, -8),
  ),
  RESET: register(0xd0c, 'Initialises the MAC', {
    READY: ro(0, 'Always 1: initialising takes no time', { reset: 1 }),
    START: wo(1, 'Empties the transmit queues'),
  }),
  TXn_SIGNAL: register(
    0x1258,
    "The size and speed of a queue's frame",
    {
      LENGTH: rw([11, 0], 'Bytes'),
      RATE: rw([16, 12], "The rate, numbered as in ESP-IDF's wifi_phy_rate_t"),
    },
    repeat(QUEUES, -0x3c),
  ),
  TXn_RESULT: register(
    0x1270,
    "How a queue's last frame ended",
    { RESULT: ro([15, 12], 'No peer ever answers', { values: TX_RESULTS }) },
    repeat(QUEUES, -0x3c),
  ),
  KEYn_ADDRESS: register(0x1400, 'The start of an entry of the key table', { VALUE: stored.rw(WORD) }, repeat(25, 40)),
};

export const WIFI_MAC: Block<typeof WIFI_MAC_REGISTERS> = {
  name: 'WIFI_MAC',
  description: 'Wi-Fi MAC, with no network in range',
  base: 0x3f43_3000,
  registers: WIFI_MAC_REGISTERS,
};

const TSFS = 4;
const TSF_STRIDE = 0x30;
const LATCHED = { VALUE: ro(WORD, 'Microseconds, when last latched') };
const TO_LOAD = { VALUE: rw(WORD, 'Microseconds') };

export const WIFI_TIME_REGISTERS = {
  NOW: register(0x00, "The Wi-Fi driver's clock", { VALUE: ro(WORD, 'Microseconds since reset') }),
  TSF_CTRL: register(0x14, 'Reads and sets the timing synchronisation function (TSF) of each interface', {
    LATCHn: rw(0, 'Setting it copies the count to TSF_LO and TSF_HI', repeat(TSFS, 1)),
    LOADn: wo(6, 'Sets the count from TSF_LOAD_LO and TSF_LOAD_HI', repeat(TSFS, 1)),
  }),
  TSF0_LO: register(0x18, 'Low word of a TSF', LATCHED),
  TSF0_HI: register(0x1c, 'High word of a TSF', LATCHED),
  TSFn_CONF: register(0x24, 'Settings of a TSF', { ENABLE: rw(31, 'It counts') }, repeat(TSFS, TSF_STRIDE)),
  TSFn_LOAD_LO: register(0x2c, 'Low word to load into a TSF', TO_LOAD, repeat(TSFS, TSF_STRIDE)),
  TSFn_LOAD_HI: register(0x30, 'High word to load into a TSF', TO_LOAD, repeat(TSFS, TSF_STRIDE)),
  TSFn_LO: register(0x4c, 'Low word of a TSF', LATCHED, repeat(TSFS - 1, TSF_STRIDE, 1)),
  TSFn_HI: register(0x50, 'High word of a TSF', LATCHED, repeat(TSFS - 1, TSF_STRIDE, 1)),
};

export const WIFI_TIME: Block<typeof WIFI_TIME_REGISTERS> = {
  name: 'WIFI_TIME',
  description: 'Wi-Fi timers',
  base: 0x3f43_5000,
  registers: WIFI_TIME_REGISTERS,
};
