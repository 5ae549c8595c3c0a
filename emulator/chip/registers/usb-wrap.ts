import { register, rw, stored, WORD, type Block } from '../declare';

export const USB_WRAP_REGISTERS = {
  OTG_CONF: register(0x00, 'The transceiver, its pads and their resistors', {
    SRP_SESSEND_OVERRIDE: stored.rw(0),
    SRP_SESSEND_VALUE: stored.rw(1),
    PHY_SEL: rw(2, 'The transceiver in use', { values: { INTERNAL: 0, EXTERNAL: 1 } }),
    DFIFO_FORCE_PD: stored.rw(3),
    DBNCE_FLTR_BYPASS: stored.rw(4),
    EXCHG_PINS_OVERRIDE: stored.rw(5),
    EXCHG_PINS: stored.rw(6),
    VREFH: stored.rw([8, 7]),
    VREFL: stored.rw([10, 9]),
    VREF_OVERRIDE: stored.rw(11),
    PAD_PULL_OVERRIDE: rw(12, 'DP_PULLUP decides the pull-up, instead of the controller'),
    DP_PULLUP: rw(13, 'Pulls D+ up, which tells the host that a device is there'),
    DP_PULLDOWN: stored.rw(14),
    DM_PULLUP: stored.rw(15),
    DM_PULLDOWN: stored.rw(16),
    PULLUP_VALUE: stored.rw(17),
    PAD_ENABLE: rw(18, 'Connects the internal transceiver to the bus'),
    AHB_CLK_FORCE_ON: stored.rw(19, { reset: 1 }),
    PHY_CLK_FORCE_ON: stored.rw(20, { reset: 1 }),
    PHY_TX_EDGE_SEL: stored.rw(21),
    DFIFO_FORCE_PU: stored.rw(22),
    CLK_EN: stored.rw(31),
  }),
  TEST_CONF: register(0x04, 'Direct control of the pads, for tests', {
    TEST_ENABLE: stored.rw(0),
    TEST_USB_WRAP_OE: stored.rw(1),
    TEST_TX_DP: stored.rw(2),
    TEST_TX_DM: stored.rw(3),
    TEST_RX_RCV: stored.ro(4),
    TEST_RX_DP: stored.ro(5),
    TEST_RX_DM: stored.ro(6),
  }),
  DATE: register(0x3fc, 'Hardware version. The ROM keeps flags here across a restart', {
    DATE: stored.rw(WORD, { reset: 0x19031200 }),
  }),
};

export const USB_WRAP: Block<typeof USB_WRAP_REGISTERS> = {
  name: 'USB_WRAP',
  description: 'USB transceiver control',
  base: 0x3f43_9000,
  registers: USB_WRAP_REGISTERS,
  gate: 'USB',
};
