import { interruptRegisters, readToPop, register, ro, rw, selfClearing, stored, WORD, type Block } from '../declare';

export const UART_REGISTERS = {
  FIFO: register(0x00, 'The FIFO port: a write queues a byte to send', {
    RXFIFO_RD_BYTE: readToPop([7, 0], 'The oldest byte received'),
  }),
  ...interruptRegisters(
    { raw: 0x04, status: 0x08, enable: 0x0c, clear: 0x10 },
    {
      RXFIFO_FULL: ro(0, 'The receive FIFO has reached its threshold'),
      TXFIFO_EMPTY: ro(1, 'The transmit FIFO is below its threshold'),
      PARITY_ERR: ro(2, 'A frame had the wrong parity'),
      FRM_ERR: ro(3, 'A frame had a low stop bit'),
      RXFIFO_OVF: ro(4, 'A byte was lost to a full receive FIFO'),
      DSR_CHG: ro(5, 'DSR changed'),
      CTS_CHG: ro(6, 'CTS changed'),
      BRK_DET: ro(7, 'The line stayed low for a whole frame'),
      RXFIFO_TOUT: ro(8, 'Received bytes have waited too long'),
      SW_XON: ro(9, 'XON was received'),
      SW_XOFF: ro(10, 'XOFF was received'),
      GLITCH_DET: ro(11, 'A start bit ended before its middle'),
      TX_BRK_DONE: ro(12, 'The break has been sent'),
      TX_BRK_IDLE_DONE: ro(13, 'The transmitter has idled for TX_IDLE_NUM'),
      TX_DONE: ro(14, 'The last queued byte has been sent'),
      RS485_PARITY_ERR: ro(15, 'The echo of a sent frame had the wrong parity'),
      RS485_FRM_ERR: ro(16, 'The echo of a sent frame had a low stop bit'),
      RS485_CLASH: ro(17, 'The echo differed from the byte sent'),
      AT_CMD_CHAR_DET: ro(18, 'The AT pattern was received'),
      WAKEUP: ro(19, 'Enough rising edges came during light sleep'),
    },
  ),
  CLKDIV: register(0x14, 'Baud rate divider', {
    CLKDIV: rw([19, 0], 'Whole part', { reset: 0x2b6 }),
    CLKDIV_FRAG: rw([23, 20], 'Sixteenths'),
  }),
  AUTOBAUD: register(0x18, 'Baud rate detection', {
    AUTOBAUD_EN: rw(0, 'Starts the measurements afresh'),
    GLITCH_FILT: rw([15, 8], 'They ignore pulses of fewer cycles than this', { reset: 16 }),
  }),
  STATUS: register(0x1c, 'FIFO levels and line states, on the inner side of the inverters', {
    RXFIFO_CNT: ro([9, 0], 'Bytes waiting to be read'),
    DSRN: ro(13, 'Level of DSR'),
    CTSN: ro(14, 'Level of CTS'),
    RXD: ro(15, 'Level of RXD'),
    TXFIFO_CNT: ro([25, 16], 'Bytes waiting to be sent'),
    DTRN: ro(29, 'Level of DTR'),
    RTSN: ro(30, 'Level of RTS'),
    TXD: ro(31, 'Level of TXD'),
  }),
  CONF0: register(0x20, 'Frame format and line settings', {
    PARITY: rw(0, 'Which parity', { values: { EVEN: 0, ODD: 1 } }),
    PARITY_EN: rw(1, 'Frames have a parity bit'),
    BIT_NUM: rw([3, 2], 'Data bits', { reset: 3, values: { FIVE: 0, SIX: 1, SEVEN: 2, EIGHT: 3 } }),
    STOP_BIT_NUM: rw([5, 4], 'Stop bits', { reset: 1, values: { ONE: 1, ONE_AND_A_HALF: 2, TWO: 3 } }),
    SW_RTS: rw(6, 'Pulls RTS low, unless RX_FLOW_EN is set'),
    SW_DTR: rw(7, 'Pulls DTR low, outside RS-485 mode'),
    TXD_BRK: rw(8, 'Sends a break after the queued bytes'),
    IRDA_DPLX: rw(9, 'Loops the IrDA encoder back to the decoder'),
    IRDA_TX_EN: rw(10, 'The IrDA direction', { values: { RECEIVE: 0, SEND: 1 } }),
    IRDA_WCTL: rw(11, 'The IrDA pulse, in sixteenths of a bit', { values: { TWO: 0, THREE: 1 } }),
    IRDA_TX_INV: rw(12, "Inverts the IrDA encoder's output"),
    IRDA_RX_INV: rw(13, "Inverts the IrDA decoder's input"),
    LOOPBACK: rw(14, 'Joins TXD to RXD, RTS to CTS and DTR to DSR'),
    TX_FLOW_EN: rw(15, 'Sends only while CTS is low'),
    IRDA_EN: rw(16, 'Codes each 0 as a short pulse'),
    RXFIFO_RST: rw(17, 'Holds the receive FIFO empty'),
    TXFIFO_RST: rw(18, 'Holds the transmit FIFO empty'),
    RXD_INV: rw(19, 'Inverts RXD'),
    CTS_INV: rw(20, 'Inverts CTS'),
    DSR_INV: rw(21, 'Inverts DSR'),
    TXD_INV: rw(22, 'Inverts TXD'),
    RTS_INV: rw(23, 'Inverts RTS'),
    DTR_INV: rw(24, 'Inverts DTR'),
    CLK_EN: stored.rw(25),
    ERR_WR_MASK: rw(26, 'Drops bytes that have a parity or frame error'),
    TICK_REF_ALWAYS_ON: rw(27, 'The clock', { reset: 1, values: { REF_TICK: 0, APB_CLK: 1 } }),
    // The manual says that 0 powers the RAM down, but the ROM's loader clears it in both UARTs and goes on using them.
    MEM_CLK_EN: stored.rw(28, { reset: 1 }),
  }),
  CONF1: register(0x24, 'FIFO thresholds and receive flow control', {
    RXFIFO_FULL_THRHD: rw([8, 0], 'Bytes that raise RXFIFO_FULL', { reset: 96 }),
    TXFIFO_EMPTY_THRHD: rw([17, 9], 'Fewer bytes than this raise TXFIFO_EMPTY', { reset: 96 }),
    RX_TOUT_FLOW_DIS: rw(29, 'No receive timeout while RTS holds the sender off'),
    RX_FLOW_EN: rw(30, 'RTS follows the level of the receive FIFO'),
    RX_TOUT_EN: rw(31, 'Enables the receive timeout'),
  }),
  LOWPULSE: register(0x28, 'A measurement for baud rate detection', {
    LOWPULSE_MIN_CNT: ro([19, 0], 'Cycles in the shortest low pulse, less 1', { reset: 0xfffff }),
  }),
  HIGHPULSE: register(0x2c, 'A measurement for baud rate detection', {
    HIGHPULSE_MIN_CNT: ro([19, 0], 'Cycles in the shortest high pulse, less 1', { reset: 0xfffff }),
  }),
  RXD_CNT: register(0x30, 'A measurement for baud rate detection', { RXD_EDGE_CNT: ro([9, 0], 'Edges seen') }),
  FLOW_CONF: register(0x34, 'Software flow control', {
    SW_FLOW_CON_EN: rw(0, 'Obeys and sends XON and XOFF'),
    XONOFF_DEL: rw(1, 'Keeps XON and XOFF out of the receive FIFO'),
    FORCE_XON: rw(2, 'Lets the transmitter go on'),
    FORCE_XOFF: rw(3, 'Stops the transmitter after its present byte'),
    SEND_XON: selfClearing(4, 'Sends XON ahead of the queued bytes'),
    SEND_XOFF: selfClearing(5, 'Sends XOFF ahead of the queued bytes'),
  }),
  SLEEP_CONF: register(0x38, 'Wake from light sleep', {
    ACTIVE_THRESHOLD: rw([9, 0], 'Rising edges that wake the chip, less 3', { reset: 240 }),
  }),
  SWFC_CONF0: register(0x3c, 'XOFF settings', {
    XOFF_THRESHOLD: rw([8, 0], 'More received bytes than this send XOFF', { reset: 224 }),
    XOFF_CHAR: rw([16, 9], 'The XOFF character', { reset: 19 }),
  }),
  SWFC_CONF1: register(0x40, 'XON settings', {
    XON_THRESHOLD: rw([8, 0], 'After XOFF, fewer received bytes than this send XON'),
    XON_CHAR: rw([16, 9], 'The XON character', { reset: 17 }),
  }),
  IDLE_CONF: register(0x44, 'Idle and break lengths, in bit times', {
    RX_IDLE_THRHD: rw([9, 0], 'Silence that ends a UHCI packet', { reset: 0x100 }),
    TX_IDLE_NUM: rw([19, 10], 'The pause after a break, and the delay of TX_BRK_IDLE_DONE', { reset: 0x100 }),
    TX_BRK_NUM: rw([27, 20], 'The length of a break', { reset: 10 }),
  }),
  RS485_CONF: register(0x48, 'RS-485 mode', {
    RS485_EN: rw(0, 'Half duplex, with DTR high while sending'),
    DL0_EN: rw(1, 'Adds a stop bit'),
    DL1_EN: rw(2, 'Adds a stop bit'),
    RS485TX_RX_EN: rw(3, 'Receives while sending, and checks the echo'),
    RS485RXBY_TX_EN: rw(4, 'Sends even while a frame is coming in'),
    RS485_RX_DLY_NUM: stored.rw(5),
    RS485_TX_DLY_NUM: stored.rw([9, 6]),
  }),
  AT_CMD_PRECNT: register(0x4c, 'AT pattern detection', {
    PRE_IDLE_NUM: rw([15, 0], 'Idle bit times needed before the pattern', { reset: 0x901 }),
  }),
  AT_CMD_POSTCNT: register(0x50, 'AT pattern detection', {
    POST_IDLE_NUM: rw([15, 0], 'Idle bit times needed after the pattern', { reset: 0x901 }),
  }),
  AT_CMD_GAPTOUT: register(0x54, 'AT pattern detection', {
    RX_GAP_TOUT: rw([15, 0], 'Gaps in the pattern must be fewer bit times than this', { reset: 11 }),
  }),
  AT_CMD_CHAR: register(0x58, 'The AT pattern', {
    AT_CMD_CHAR: rw([7, 0], 'Its character', { reset: 43 }),
    CHAR_NUM: rw([15, 8], 'The fewest repeats', { reset: 3 }),
  }),
  MEM_CONF: register(0x5c, 'FIFO sizes and receive thresholds', {
    RX_SIZE: rw([3, 1], 'Blocks of 128 bytes in the receive FIFO', { reset: 1 }),
    TX_SIZE: rw([6, 4], 'Blocks of 128 bytes in the transmit FIFO', { reset: 1 }),
    RX_FLOW_THRHD: rw([15, 7], 'More received bytes than this raise RTS'),
    RX_TOUT_THRHD: rw([25, 16], 'The receive timeout in bit times', { reset: 10 }),
    MEM_FORCE_PD: rw(26, 'Lets the shared RAM power down'),
    MEM_FORCE_PU: rw(27, 'Overrides MEM_FORCE_PD'),
  }),
  MEM_TX_STATUS: register(0x60, 'Positions in the transmit FIFO', {
    APB_TX_WADDR: ro([9, 0], 'Where the next byte is written'),
    TX_RADDR: ro([20, 11], 'Where the next byte is read'),
  }),
  MEM_RX_STATUS: register(0x64, 'Positions in the receive FIFO', {
    APB_RX_RADDR: ro([9, 0], 'Where the next byte is read'),
    RX_WADDR: ro([20, 11], 'Where the next byte is written'),
  }),
  FSM_STATUS: register(0x68, 'State of the receiver and the transmitter', {
    ST_URX_OUT: ro([3, 0], '0 while the receiver is idle, else 1'),
    ST_UTX_OUT: ro([7, 4], '0 while the transmitter is idle, else 1'),
  }),
  POSPULSE: register(0x6c, 'A measurement for baud rate detection', {
    POSEDGE_MIN_CNT: ro([19, 0], 'Fewest cycles between rising edges, less 1', { reset: 0xfffff }),
  }),
  NEGPULSE: register(0x70, 'A measurement for baud rate detection', {
    NEGEDGE_MIN_CNT: ro([19, 0], 'Fewest cycles between falling edges, less 1', { reset: 0xfffff }),
  }),
  DATE: register(0x74, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x19031400 }) }),
  ID: register(0x78, 'Hardware version', { ID: stored.rw(WORD, { reset: 0x500 }) }),
};

export const UART0: Block<typeof UART_REGISTERS> = {
  name: 'UART0',
  description: 'UART 0',
  base: 0x3f40_0000,
  registers: UART_REGISTERS,
  gate: 'UART',
};

export const UART1: Block<typeof UART_REGISTERS> = {
  name: 'UART1',
  description: 'UART 1',
  base: 0x3f41_0000,
  registers: UART_REGISTERS,
  gate: 'UART1',
};
