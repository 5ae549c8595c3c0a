// The USB controller as a device, without DMA.
#include "controller.h"

enum { FULL_SPEED = 3, MAX_ADDRESS = 127, RECEIVE_FIFO_WORDS = 64, CONTROL_FIFO_WORDS = 48 };
enum { PACKET_OF_DATA = 2, PACKET_OF_SETUP = 6 };

struct Controller rom_usb_dw_ctrl;
#define self rom_usb_dw_ctrl

#define EVENTS(...) BITS(USB.GINTSTS, __VA_ARGS__)

NOINLINE static void report(int status) {
  if (self.on_status) self.on_status(status, NULL);
}

int usb_dc_set_status_callback(StatusCallback callback) {
  self.on_status = callback;
  return 0;
}

void flush_transmit_fifo(uint32_t number) {
  WRITE(USB.GRSTCTL, .TXFFLSH = 1, .TXFNUM = number);
  while (USB.GRSTCTL.TXFFLSH) {}
}

NOINLINE static void refuse_packets(uint32_t first_endpoint) {
  for (uint32_t number = first_endpoint; number < ENDPOINT_COUNT; number++) WRITE(*control_of(number), .SNAK = 1);
}

NOINLINE static void reset_core(void) {
  static const uint8_t FIFO_WORDS[TRANSMIT_FIFOS - 1] = {32, 32, 32, 16};
  while (!USB.GRSTCTL.AHBIDLE) {}
  USB.GRSTCTL.CSFTRST = 1;
  while (USB.GRSTCTL.CSFTRST) {}
  uint32_t start = USB.GRXFSIZ.word = RECEIVE_FIFO_WORDS;
  WRITE(USB.GNPTXFSIZ, .NPTXFSTADDR = start, .NPTXFDEP = CONTROL_FIFO_WORDS);
  start += CONTROL_FIFO_WORDS;
  for (size_t index = 0; index < COUNT_OF(FIFO_WORDS); start += FIFO_WORDS[index++])
    WRITE(USB.DIEPTXFn[index], .INEPTXFSTADDR = start, .INEPTXFDEP = FIFO_WORDS[index]);
  WRITE(USB.GRSTCTL, .RXFFLSH = 1);
  while (USB.GRSTCTL.RXFFLSH) {}
  flush_transmit_fifo(ALL_FIFOS);
}

int usb_dc_reset(void) {
  reset_core();
  self = (struct Controller){};
  return 0;
}

NOINLINE static void listen_to_endpoints(void) {
  flush_transmit_fifo(ALL_FIFOS);
  USB.GOTGINT.word = -1;
  USB.GINTSTS.word = ~EVENTS(.ENUMDONE = 1);
  USB.DOEPMSK.SETUP = 1;
  USB.DIEPMSK.XFERCOMPL = 1;
  USB.GINTMSK.RXFLVI = 1;
}

int usb_dc_attach(void) {
  if (self.is_attached) return 0;
  chip_usb_dw_init();
  if (!chip_usb_dw_did_persist()) {
    reset_core();
    WRITE(USB.DCFG, .DEVSPD = FULL_SPEED);
    USB.DCTL.word = 0;
    USB.GOTGCTL.word &= ~BITS(USB.GOTGCTL, .VBVALIDOVVAL = 1, .BVALIDOVEN = 1, .BVALIDOVVAL = 1);
    USB.GUSBCFG.FORCEDEVMODE = 1;
  }
  refuse_packets(0);
  USB.GINTMSK.word = EVENTS(.USBRST = 1, .ENUMDONE = 1, .IEPINT = 1, .OEPINT = 1, .USBSUSP = 1, .RESETDET = 1,
                            .CONIDSTSCHNG = 1, .WKUPINT = 1);
  USB.GAHBCFG.GLBLINTRMSK = 0;
  if (chip_usb_dw_did_persist()) listen_to_endpoints();
  self.is_attached = true;
  return 0;
}

int usb_dc_detach(void) {
  if (!self.is_attached) return 0;
  USB.DCTL.SFTDISCON = 1;
  chip_usb_detach();
  self.is_attached = false;
  return 0;
}

// To the host, the device only seems busy while the chip restarts.
int usb_dc_prepare_persist(void) {
  refuse_packets(0);
  USB.GAHBCFG.GLBLINTRMSK = 0;
  chip_usb_dw_prepare_persist();
  return 0;
}

int usb_dc_set_address(uint8_t address) {
  if (address > MAX_ADDRESS) return -EINVAL;
  USB.DCFG.DEVADDR = address;
  return 0;
}

NOINLINE static void serve_bus_reset(void) {
  refuse_packets(1);
  WRITE(USB.DCFG, .DEVSPD = FULL_SPEED);
  listen_to_endpoints();
  report(USB_RESET);
}

// The FIFO is shared, so the packet leaves it whether or not anything wants it.
NOINLINE static void serve_packet(void) {
  typeof_unqual(USB.GRXSTSP) entry = {USB.GRXSTSP.word};
  if (entry.PKTSTS != PACKET_OF_DATA && entry.PKTSTS != PACKET_OF_SETUP) return;
  for (uint32_t index = 0; index * 4 < entry.BCNT; index++) self.packet[index % COUNT_OF(self.packet)] = USB.FIFO0.word;
  self.packet_endpoint = entry.EPNUM, self.packet_size = min(entry.BCNT, MAX_PACKET_SIZE), self.packet_read = 0;
  EndpointCallback callback = self.endpoints[0][entry.EPNUM].callback;
  if (callback) callback(entry.EPNUM, entry.PKTSTS == PACKET_OF_SETUP ? GOT_SETUP : GOT_DATA);
}

NOINLINE static void serve_endpoints(void) {
  uint32_t active = USB.DAINT.word;
  for (uint32_t number = 0; number < ENDPOINT_COUNT; number++) {
    if (active >> number & BITS(USB.DAINT, .OUTEP0 = 1)) USB.DOEPINTn[number].word = -1;
    if (!(active >> number & BITS(USB.DAINT, .INEP0 = 1))) continue;
    uint32_t events = USB.DIEPINTn[number].word;
    USB.DIEPINTn[number].word = events;
    EndpointCallback callback = self.endpoints[1][number].callback;
    if (callback && events & BITS(USB.DIEPINTn[0], .XFERCOMPL = 1)) callback(ENDPOINT_IN | number, SENT_DATA);
  }
}

void usb_dw_isr_handler(void) {
  for (uint32_t events; (events = USB.GINTSTS.word & USB.GINTMSK.word);) {
    USB.GINTSTS.word = events;
    if (events & EVENTS(.USBRST = 1)) serve_bus_reset();
    if (events & EVENTS(.ENUMDONE = 1)) report(USB_CONNECTED);
    if (events & EVENTS(.USBSUSP = 1)) report(USB_SUSPEND);
    if (events & EVENTS(.WKUPINT = 1)) report(USB_RESUME);
    // The end of one control transfer comes before the start of the next.
    if (events & EVENTS(.IEPINT = 1, .OEPINT = 1)) serve_endpoints();
    if (events & EVENTS(.RXFLVI = 1)) serve_packet();
  }
}

void usb_dc_check_poll_for_interrupts(void) { usb_dw_isr_handler(); }
