import {
  readToPop,
  register,
  repeat,
  ro,
  rw,
  selfClearing,
  stored,
  w1c,
  withAccess,
  wo,
  WORD,
  type Block,
  type Field,
  type ModelledField,
  type Register,
} from '../declare';

/** Endpoint 0 included. Each number has an IN and an OUT endpoint. */
export const USB_ENDPOINTS = 7;
export const USB_TX_FIFOS = 5;
/** The bytes of address space that each FIFO port answers in. */
export const USB_FIFO_WINDOW = 0x1000;
/** The TXFNUM that flushes every transmit FIFO. */
export const ALL_TX_FIFOS = 0x10;
export const PACKET_STATUS = { OUT_DATA: 2, OUT_DONE: 3, SETUP_DONE: 4, SETUP_DATA: 6 } as const;
export const FULL_SPEED = 3;

const EVERY_ENDPOINT = repeat(USB_ENDPOINTS, 0x20);
const DATA_ENDPOINTS = repeat(USB_ENDPOINTS - 1, 0x20, 1);
const HOST_CHANNELS = repeat(8, 0x20);

/** One-bit fields with no effect. A flag that the emulator never raises is read-only, so clearing it does not set it. */
function bits(kind: (bit: number) => Field, positions: Record<string, number>): Record<never, Field> {
  return Object.fromEntries(Object.entries(positions).map(([name, bit]) => [name, kind(bit)]));
}

const constant = (offset: number, description: string, reset: number): Register =>
  register(offset, description, { VALUE: ro(WORD, 'Fixed when the chip was made', { reset }) });

const CORE_EVENTS = {
  CURMOD: ro(0, 'The controller is in host mode'),
  SOF: w1c(3, 'A frame has begun'),
  RXFLVI: ro(4, 'The receive FIFO has an entry'),
  GINNAKEFF: ro(6, 'All IN endpoints answer NAK'),
  GOUTNAKEFF: ro(7, 'All OUT endpoints answer NAK'),
  USBRST: w1c(12, 'The host has begun a bus reset'),
  ENUMDONE: w1c(13, 'The bus reset is over, and DSTS has the speed'),
  IEPINT: ro(18, 'An IN endpoint has an enabled event'),
  OEPINT: ro(19, 'An OUT endpoint has an enabled event'),
  ...bits(stored.ro, { MODEMIS: 1, OTGINT: 2, NPTXFEMP: 5, ERLYSUSP: 10, USBSUSP: 11, ISOOUTDROP: 14, EOPF: 15 }),
  ...bits(stored.ro, { EPMIS: 17, INCOMPISOIN: 20, INCOMPIP: 21, FETSUSP: 22, RESETDET: 23, PRTINT: 24, HCHINT: 25 }),
  ...bits(stored.ro, { PTXFEMP: 26, CONIDSTSCHNG: 28, DISCONNINT: 29, SESSREQINT: 30, WKUPINT: 31 }),
};

const ENDPOINT_EVENTS = {
  XFERCOMPL: w1c(0, 'The transfer is complete'),
  EPDISBLD: w1c(1, 'The endpoint has been disabled on request'),
  AHBERR: w1c(2, 'DMA could not reach the buffer'),
};

const IN_EVENTS = {
  ...ENDPOINT_EVENTS,
  INEPNAKEFF: w1c(6, 'SNAK has taken effect'),
  ...bits(stored.ro, { TIMEOUT: 3, INTKNTXFEMP: 4, INTKNEPMIS: 5, TXFIFOUNDRN: 8, BNAINTR: 9, NAKINTRPT: 13 }),
};

const OUT_EVENTS = {
  ...ENDPOINT_EVENTS,
  SETUP: w1c(3, 'The setup stage is over'),
  ...bits(stored.ro, { OUTTKNEPDIS: 4, STSPHSERCVD: 5, BACK2BACKSETUP: 6, OUTPKTERR: 8, BNAINTR: 9 }),
  ...bits(stored.ro, { BBLEERR: 12, NAKINTRPT: 13, NYETINTRPT: 14 }),
};

const RECEIVE_STATUS = {
  EPNUM: ro([3, 0], 'The endpoint'),
  BCNT: ro([14, 4], 'Bytes that follow in the FIFO'),
  DPID: stored.ro([16, 15]),
  PKTSTS: ro([20, 17], 'The kind of entry', { values: PACKET_STATUS }),
  FN: stored.ro([24, 21]),
};

const ENDPOINT_CONTROL = {
  NAKSTS: ro(17, 'The endpoint answers NAK'),
  CNAK: wo(26, 'Clears NAKSTS'),
  SNAK: wo(27, 'Sets NAKSTS'),
  EPDIS: selfClearing(30, 'Abandons the transfer'),
  EPENA: selfClearing(31, 'A transfer is under way'),
};

const CONTROL_ENDPOINT = {
  USBACTEP: ro(15, 'Endpoint 0 always answers', { reset: 1 }),
  EPTYPE: stored.ro([19, 18]),
  STALL: selfClearing(21, 'Answers STALL until the next SETUP packet'),
  ...ENDPOINT_CONTROL,
};

const DATA_ENDPOINT = {
  MPS: rw([10, 0], 'Bytes in a full packet'),
  USBACTEP: rw(15, 'The endpoint answers the host. A bus reset clears this'),
  DPID: stored.ro(16),
  EPTYPE: stored.rw([19, 18], { values: { CONTROL: 0, ISOCHRONOUS: 1, BULK: 2, INTERRUPT: 3 } }),
  STALL: rw(21, 'Answers STALL'),
  ...bits(stored.wo, { SETD0PID: 28, SETD1PID: 29 }),
  ...ENDPOINT_CONTROL,
};

const CONTROL_PACKET_SIZES = { values: { BYTES_64: 0, BYTES_32: 1, BYTES_16: 2, BYTES_8: 3 } };
const TXFNUM = rw([25, 22], 'The transmit FIFO that the endpoint uses');
const DMA_ADDRESS = { DMAADDR: rw(WORD, 'Advances with each packet') };

const transferSize = (sizeHigh: number, countHigh: number): Record<'XFERSIZE' | 'PKTCNT', ModelledField> => ({
  XFERSIZE: rw([sizeHigh, 0], 'Bytes left'),
  PKTCNT: rw([countHigh, 19], 'Packets left'),
});

const GLOBAL_REGISTERS = {
  GOTGCTL: register(0x00, 'OTG control and status', {
    ...bits(stored.ro, { SESREQSCS: 0, HSTNEGSCS: 8, DBNCTIME: 17, ASESVLD: 18 }),
    ...bits(stored.rw, { SESREQ: 1, VBVALIDOVEN: 2, VBVALIDOVVAL: 3, AVALIDOVEN: 4, AVALIDOVVAL: 5 }),
    BVALIDOVEN: rw(6, 'BVALIDOVVAL decides BSESVLD, instead of VBUS'),
    BVALIDOVVAL: rw(7, 'The value for BSESVLD'),
    ...bits(stored.rw, { HNPREQ: 9, HSTSETHNPEN: 10, DEVHNPEN: 11, EHEN: 12, DBNCEFLTRBYPASS: 15, OTGVER: 20 }),
    CONIDSTS: ro(16, 'The cable makes this end the device', { reset: 1 }),
    BSESVLD: ro(19, 'The host supplies VBUS. Without it the device does not connect'),
    CURMOD: ro(21, 'The controller is in host mode'),
  }),
  GOTGINT: register(0x04, 'OTG events', {
    ...bits(stored.ro, { SESENDDET: 2, SESREQSUCSTSCHNG: 8, HSTNEGSUCSTSCHNG: 9, HSTNEGDET: 17 }),
    ...bits(stored.ro, { ADEVTOUTCHG: 18, DBNCEDONE: 19 }),
  }),
  GAHBCFG: register(0x08, 'The interrupt line and DMA', {
    GLBLINTRMSK: rw(0, 'Enabled events raise the interrupt'),
    HBSTLEN: stored.rw([4, 1]),
    DMAEN: rw(5, 'Packets move by DMA instead of through the FIFO ports'),
    NPTXFEMPLVL: rw(7, 'When TXFEMP is set', { values: { HALF_EMPTY: 0, EMPTY: 1 } }),
    ...bits(stored.rw, { PTXFEMPLVL: 8, REMMEMSUPP: 21, NOTIALLDMAWRIT: 22, AHBSINGLE: 23, INVDESCENDIANESS: 24 }),
  }),
  GUSBCFG: register(0x0c, 'The role and the transceiver interface', {
    TOUTCAL: stored.rw([2, 0]),
    ...bits(stored.rw, { PHYIF: 3, FSINTF: 5, SRPCAP: 8, HNPCAP: 9, TERMSELDLPULSE: 22, TXENDDELAY: 28 }),
    ULPI_UTMI_SEL: stored.ro(4),
    PHYSEL: stored.ro(6, { reset: 1 }),
    USBTRDTIM: stored.rw([13, 10], { reset: 5 }),
    FORCEHSTMODE: rw(29, 'Selects host mode, so the device leaves the bus'),
    ...bits(stored.rw, { FORCEDEVMODE: 30, CORRUPTTXPKT: 31 }),
  }),
  GRSTCTL: register(0x10, 'Resets and flushes', {
    CSFTRST: selfClearing(0, 'Resets the controller, but for GUSBCFG, the speed and the soft disconnect'),
    ...bits(stored.wo, { PIUFSSFTRST: 1, FRMCNTRRST: 2 }),
    RXFFLSH: selfClearing(4, 'Empties the receive FIFO'),
    TXFFLSH: selfClearing(5, 'Empties a transmit FIFO'),
    TXFNUM: rw([10, 6], 'The transmit FIFO to empty', { values: { ALL: ALL_TX_FIFOS } }),
    DMAREQ: stored.ro(30),
    AHBIDLE: ro(31, 'No DMA access is under way', { reset: 1 }),
  }),
  GINTSTS: register(0x14, 'Events, enabled or not', CORE_EVENTS),
  GINTMSK: register(0x18, 'Events that raise the interrupt', withAccess('read-write', CORE_EVENTS)),
  GRXSTSR: register(0x1c, 'The oldest entry of the receive FIFO', RECEIVE_STATUS),
  GRXSTSP: register(0x20, 'Takes the oldest entry of the receive FIFO', withAccess('read-to-pop', RECEIVE_STATUS)),
  GRXFSIZ: register(0x24, 'Size of the receive FIFO', { RXFDEP: rw([15, 0], 'In words', { reset: 256 }) }),
  GNPTXFSIZ: register(0x28, 'Place and size of transmit FIFO 0', {
    NPTXFSTADDR: stored.rw([15, 0], { reset: 256 }),
    NPTXFDEP: rw([31, 16], 'In words', { reset: 256 }),
  }),
  GNPTXSTS: register(0x2c, 'Host mode: room for non-periodic packets', {
    NPTXFSPCAVAIL: stored.ro([15, 0], { reset: 256 }),
    NPTXQSPCAVAIL: stored.ro([19, 16], { reset: 4 }),
    NPTXQTOP: stored.ro([30, 24]),
  }),
  GSNPSID: constant(0x40, 'Version of the controller', 0x4f54400a),
  GHWCFG1: constant(0x44, 'Directions that each endpoint supports', 0),
  GHWCFG2: constant(0x48, 'Architecture, and the numbers of endpoints and channels', 0x224dd930),
  GHWCFG3: constant(0x4c, 'Counter widths and FIFO depth', 0x00c804b5),
  GHWCFG4: constant(0x50, 'Transmit FIFOs and DMA features', 0xd3f0a030),
  GDFIFOCFG: register(0x5c, 'Where the FIFOs end and the DMA state begins', {
    GDFIFOCFG: stored.rw([15, 0]),
    EPINFOBASEADDR: stored.rw([31, 16]),
  }),
  DIEPTXFn: register(
    0x104,
    'Place and size of a transmit FIFO',
    { INEPTXFSTADDR: stored.rw([15, 0], { reset: 0x200 }), INEPTXFDEP: rw([31, 16], 'In words', { reset: 0x1000 }) },
    repeat(USB_TX_FIFOS - 1, 4, 1),
  ),
  PCGCCTL: register(0xe00, 'Clock gating during suspend', {
    ...bits(stored.rw, { STOPPCLK: 0, GATEHCLK: 1, PWRCLMP: 2, RSTPDWNMODULE: 3, RESETAFTERSUSP: 8 }),
    ...bits(stored.ro, { PHYSLEEP: 6, L1SUSPENDED: 7 }),
  }),
};

const storedWord = (reset = 0): { VALUE: Field } => ({ VALUE: stored.rw(WORD, { reset }) });
const fixedWord = (reset = 0): { VALUE: Field } => ({ VALUE: stored.ro(WORD, { reset }) });

const HOST_REGISTERS = {
  HPTXFSIZ: register(0x100, 'Host mode: place and size of the periodic FIFO', storedWord(0x10000200)),
  HCFG: register(0x400, 'Host mode: settings', storedWord()),
  HFIR: register(0x404, 'Host mode: frame interval', storedWord(0x17d7)),
  HFNUM: register(0x408, 'Host mode: frame number', fixedWord(0x3fff)),
  HPTXSTS: register(0x410, 'Host mode: room for periodic packets', fixedWord(0x80100)),
  HAINT: register(0x414, 'Host mode: channels that have events', fixedWord()),
  HAINTMSK: register(0x418, 'Host mode: channels that raise the interrupt', storedWord()),
  HFLBADDR: register(0x41c, 'Host mode: address of the frame list', storedWord()),
  HPRT: register(0x440, 'Host mode: the port', {
    ...bits(stored.ro, { PRTCONNSTS: 0, PRTCONNDET: 1, PRTENA: 2, PRTENCHNG: 3, PRTOVRCURRACT: 4, PRTOVRCURRCHNG: 5 }),
    ...bits(stored.rw, { PRTRES: 6, PRTSUSP: 7, PRTRST: 8, PRTPWR: 12 }),
    PRTLNSTS: stored.ro([11, 10]),
    PRTTSTCTL: stored.rw([16, 13]),
    PRTSPD: stored.ro([18, 17]),
  }),
  HCCHARn: register(0x500, 'Host mode: channel settings', storedWord(), HOST_CHANNELS),
  HCINTn: register(0x508, 'Host mode: channel events', fixedWord(), HOST_CHANNELS),
  HCINTMSKn: register(0x50c, 'Host mode: enabled channel events', storedWord(), HOST_CHANNELS),
  HCTSIZn: register(0x510, 'Host mode: transfer size', storedWord(), HOST_CHANNELS),
  HCDMAn: register(0x514, 'Host mode: DMA address', storedWord(), HOST_CHANNELS),
  HCDMABn: register(0x51c, 'Host mode: current DMA buffer', fixedWord(), HOST_CHANNELS),
};

const ENDPOINT_FLAGS = {
  INEPn: ro(0, 'The IN endpoint', repeat(USB_ENDPOINTS, 1)),
  OUTEPn: ro(16, 'The OUT endpoint', repeat(USB_ENDPOINTS, 1)),
};

const DEVICE_REGISTERS = {
  DCFG: register(0x800, 'Device settings', {
    DEVSPD: rw([1, 0], 'Kept by a soft reset. The bus always runs at full speed', { values: { FULL_SPEED } }),
    ...bits(stored.rw, { NZSTSOUTHSHK: 2, ENA32KHZSUSP: 3, ENDEVOUTNAK: 13, XCVRDLY: 14, ERRATICINTMSK: 15 }),
    DEVADDR: rw([10, 4], 'The address that the device answers, from the next control transfer on'),
    PERFRINT: stored.rw([12, 11]),
    EPMISCNT: stored.rw([22, 18], { reset: 4 }),
    DESCDMA: rw(23, 'Asks for descriptor DMA, which is reported as not modelled'),
    PERSCHINTVL: stored.rw([25, 24]),
    RESVALID: stored.rw([31, 26], { reset: 2 }),
  }),
  DCTL: register(0x804, 'Device control', {
    SFTDISCON: rw(1, 'Takes the pull-up off D+, so the host sees the device leave'),
    GNPINNAKSTS: ro(2, 'All IN endpoints answer NAK'),
    GOUTNAKSTS: ro(3, 'All OUT endpoints answer NAK'),
    TSTCTL: stored.rw([6, 4]),
    SGNPINNAK: wo(7, 'Sets GNPINNAKSTS'),
    CGNPINNAK: wo(8, 'Clears GNPINNAKSTS'),
    SGOUTNAK: wo(9, 'Sets GOUTNAKSTS'),
    CGOUTNAK: wo(10, 'Clears GOUTNAKSTS'),
    GMC: stored.rw([14, 13], { reset: 1 }),
    ...bits(stored.rw, { RMTWKUPSIG: 0, PWRONPRGDONE: 11, IGNRFRMNUM: 15, NAKONBBLE: 16, ENCONTONBNA: 17 }),
    DEEPSLEEPBESLREJECT: stored.rw(18),
  }),
  DSTS: register(0x808, 'Device status', {
    ...bits(stored.ro, { SUSPSTS: 0, ERRTICERR: 3 }),
    ENUMSPD: ro([2, 1], 'The speed that the last bus reset settled on', { reset: 1, values: { FULL_SPEED } }),
    SOFFN: ro([21, 8], 'The number of the current frame'),
    DEVLNSTS: stored.ro([23, 22]),
  }),
  DIEPMSK: register(0x810, 'IN endpoint events that show in DAINT', withAccess('read-write', IN_EVENTS)),
  DOEPMSK: register(0x814, 'OUT endpoint events that show in DAINT', withAccess('read-write', OUT_EVENTS)),
  DAINT: register(0x818, 'Endpoints that have an enabled event', ENDPOINT_FLAGS),
  DAINTMSK: register(0x81c, 'Endpoints that show in GINTSTS', withAccess('read-write', ENDPOINT_FLAGS)),
  DVBUSDIS: register(0x828, 'VBUS discharge time', { DVBUSDIS: stored.rw([15, 0], { reset: 0x17d7 }) }),
  DVBUSPULSE: register(0x82c, 'VBUS pulse time', { DVBUSPULSE: stored.rw([11, 0], { reset: 0x5b8 }) }),
  DTHRCTL: register(0x830, 'FIFO thresholds for DMA', storedWord(0x08020020)),
  DIEPEMPMSK: register(0x834, 'IN endpoints whose TXFEMP shows in DAINT', {
    INEPn: rw(0, 'The IN endpoint', repeat(USB_ENDPOINTS, 1)),
  }),

  DIEPCTL0: register(0x900, 'Control of IN endpoint 0', {
    MPS: rw([1, 0], 'Size of a full packet, in both directions', CONTROL_PACKET_SIZES),
    TXFNUM,
    ...CONTROL_ENDPOINT,
  }),
  DIEPCTLn: register(0x920, 'Control of an IN endpoint', { TXFNUM, ...DATA_ENDPOINT }, DATA_ENDPOINTS),
  DIEPINTn: register(
    0x908,
    'Events of an IN endpoint',
    { TXFEMP: ro(7, 'Its FIFO is empty or half empty, as GAHBCFG chooses'), ...IN_EVENTS },
    EVERY_ENDPOINT,
  ),
  DIEPTSIZ0: register(0x910, 'What IN endpoint 0 has yet to send', transferSize(6, 20)),
  DIEPTSIZn: register(
    0x930,
    'What an IN endpoint has yet to send',
    { ...transferSize(18, 28), MC: stored.rw([30, 29]) },
    DATA_ENDPOINTS,
  ),
  DIEPDMAn: register(0x914, 'Where DMA reads the next IN packet', DMA_ADDRESS, EVERY_ENDPOINT),
  DTXFSTSn: register(
    0x918,
    "Room in an IN endpoint's FIFO",
    { INEPTXFSPCAVAIL: ro([15, 0], 'In words') },
    EVERY_ENDPOINT,
  ),
  DIEPDMABn: register(0x91c, 'Current buffer of descriptor DMA', fixedWord(), EVERY_ENDPOINT),

  DOEPCTL0: register(0xb00, 'Control of OUT endpoint 0', {
    MPS: ro([1, 0], 'As in DIEPCTL0', CONTROL_PACKET_SIZES),
    SNP: stored.rw(20),
    ...CONTROL_ENDPOINT,
  }),
  DOEPCTLn: register(0xb20, 'Control of an OUT endpoint', { SNP: stored.rw(20), ...DATA_ENDPOINT }, DATA_ENDPOINTS),
  DOEPINTn: register(
    0xb08,
    'Events of an OUT endpoint',
    { ...OUT_EVENTS, STUPPKTRCVD: w1c(15, 'DMA has stored a SETUP packet') },
    EVERY_ENDPOINT,
  ),
  DOEPTSIZ0: register(0xb10, 'What OUT endpoint 0 has yet to receive', {
    ...transferSize(6, 19),
    SUPCNT: rw([30, 29], 'Counts down with each SETUP packet'),
  }),
  DOEPTSIZn: register(0xb30, 'What an OUT endpoint has yet to receive', transferSize(18, 28), DATA_ENDPOINTS),
  DOEPDMAn: register(0xb14, 'Where DMA stores the next OUT packet', DMA_ADDRESS, EVERY_ENDPOINT),
  DOEPDMABn: register(0xb1c, 'Current buffer of descriptor DMA', fixedWord(), EVERY_ENDPOINT),

  FIFOn: register(
    USB_FIFO_WINDOW,
    'FIFO port. It answers anywhere in its 4 KB window',
    { DATA: readToPop(WORD, "A read takes a received word; a write adds to this IN endpoint's FIFO") },
    repeat(USB_ENDPOINTS, USB_FIFO_WINDOW),
  ),
  FIFO_END: register((USB_ENDPOINTS + 1) * USB_FIFO_WINDOW - 4, 'The last word of the last FIFO window', {
    DATA: readToPop(WORD, 'The same as FIFO6'),
  }),
};

export const USB_REGISTERS = { ...GLOBAL_REGISTERS, ...HOST_REGISTERS, ...DEVICE_REGISTERS };

export const USB: Block<typeof USB_REGISTERS> = {
  name: 'USB',
  description: 'USB OTG controller',
  base: 0x6008_0000,
  registers: USB_REGISTERS,
  gate: 'USB',
};
