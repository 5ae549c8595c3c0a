#include "controller.h"

enum { WAIT_STEP = 500, WRITE_TIMEOUT = 100000 };

#define self rom_usb_dw_ctrl

static uint32_t number_of(uint8_t address) { return address & ~ENDPOINT_IN; }

// NULL if there is none.
NOINLINE static Endpoint *endpoint_at(uint8_t address) {
  bool exists = self.is_attached && number_of(address) < ENDPOINT_COUNT;
  return exists ? &self.endpoints[address / ENDPOINT_IN][number_of(address)] : NULL;
}

// NULL unless it is enabled and goes that way.
NOINLINE static Endpoint *working_endpoint(uint8_t address, uint8_t direction) {
  Endpoint *endpoint = endpoint_at(address);
  return endpoint && endpoint->is_enabled && (address & ENDPOINT_IN) == direction ? endpoint : NULL;
}

static uint32_t bit_in_daint(uint8_t address) {
  return (address & ENDPOINT_IN ? BITS(USB.DAINT, .INEP0 = 1) : BITS(USB.DAINT, .OUTEP0 = 1)) << number_of(address);
}

int usb_dc_ep_check_cap(const EndpointSettings *settings) {
  uint32_t number = number_of(settings->address);
  bool is_possible = number < ENDPOINT_COUNT && settings->packet_size <= MAX_PACKET_SIZE;
  return is_possible && (settings->type != CONTROL_ENDPOINT || number == 0) ? 0 : -1;
}

int usb_dc_ep_configure(const EndpointSettings *settings) {
  Endpoint *endpoint = endpoint_at(settings->address);
  if (!endpoint || usb_dc_ep_check_cap(settings)) return -EINVAL;
  auto control = control_of(settings->address);
  endpoint->packet_size = settings->packet_size;
  if (number_of(settings->address) == 0) {
    // Endpoint 0 counts halvings from the largest size.
    USB.DIEPCTL0.MPS = __builtin_clz(settings->packet_size) - __builtin_clz(MAX_PACKET_SIZE);
    return 0;
  }
  control->MPS = settings->packet_size;
  control->EPTYPE = settings->type;
  // After a restart that the host has not noticed, the data toggle must go on as it was.
  if (!chip_usb_dw_did_persist() || !control->USBACTEP) control->SETD0PID = 1;
  if (!(settings->address & ENDPOINT_IN)) return 0;
  if (!endpoint->fifo && self.fifos_in_use + 1 == TRANSMIT_FIFOS) return -EINVAL;
  control->TXFNUM = endpoint->fifo = endpoint->fifo ?: ++self.fifos_in_use;
  flush_transmit_fifo(endpoint->fifo);
  return 0;
}

int usb_dc_ep_set_callback(uint8_t address, EndpointCallback callback) {
  Endpoint *endpoint = endpoint_at(address);
  return endpoint ? endpoint->callback = callback, 0 : -EINVAL;
}

int usb_dc_ep_mps(uint8_t address) {
  Endpoint *endpoint = endpoint_at(address);
  return endpoint ? endpoint->packet_size : -EINVAL;
}

int usb_dc_ep_enable(uint8_t address) {
  Endpoint *endpoint = endpoint_at(address);
  if (!endpoint) return -EINVAL;
  USB.DAINTMSK.word |= bit_in_daint(address);
  control_of(address)->USBACTEP = endpoint->is_enabled = true;
  return address & ENDPOINT_IN ? 0 : usb_dc_ep_read_continue(address);
}

int usb_dc_ep_disable(uint8_t address) {
  Endpoint *endpoint = endpoint_at(address);
  if (!endpoint) return -EINVAL;
  USB.DAINTMSK.word &= ~bit_in_daint(address);
  control_of(address)->USBACTEP = endpoint->is_enabled = false;
  return 0;
}

int usb_dc_ep_set_stall(uint8_t address) { return endpoint_at(address) ? control_of(address)->STALL = 1, 0 : -EINVAL; }

// Only a SETUP packet ends a stall of endpoint 0.
int usb_dc_ep_clear_stall(uint8_t address) {
  return endpoint_at(address) && number_of(address) ? control_of(address)->STALL = 0, 0 : -EINVAL;
}

int usb_dc_ep_is_stalled(uint8_t address, uint8_t *is_stalled) {
  return endpoint_at(address) && is_stalled ? *is_stalled = control_of(address)->STALL, 0 : -EINVAL;
}

int usb_dc_ep_halt(uint8_t address) {
  if (usb_dc_ep_set_stall(address)) return -EINVAL;
  if (number_of(address) && control_of(address)->EPENA) control_of(address)->EPDIS = 1;
  return 0;
}

int usb_dc_ep_flush(uint8_t address) {
  Endpoint *endpoint = endpoint_at(address);
  return endpoint && address & ENDPOINT_IN ? flush_transmit_fifo(endpoint->fifo), 0 : -EINVAL;
}

int usb_dc_ep_write_would_block(uint8_t address) {
  return working_endpoint(address, ENDPOINT_IN) ? control_of(address)->EPENA : -EINVAL;
}

// Waits for the transfer before it, then sends what fits in the FIFO.
int usb_dc_ep_write(uint8_t address, const void *data, uint32_t size, uint32_t *written) {
  Endpoint *endpoint = working_endpoint(address, ENDPOINT_IN);
  if (!endpoint) return -EINVAL;
  uint32_t number = number_of(address), packet = endpoint->packet_size;
  auto control = control_of(address);
  // On endpoint 0, what is still there belongs to a request that the host has given up.
  if (number == 0 && control->EPENA) flush_transmit_fifo(0);
  for (int waited = 0; usb_lock(), number > 0 && control->EPENA; waited += usb_wait(WAIT_STEP)) {
    usb_unlock();
    if (waited >= WRITE_TIMEOUT) return -EAGAIN;
  }
  uint32_t room = number ? USB.DTXFSTSn[number].INEPTXFSPCAVAIL * 4 : packet;
  size = min(size, room - room % packet);
  auto transfer = (typeof(USB.DIEPTSIZn[0]) *)&USB.DIEPTSIZ0 + number;
  WRITE(*transfer, .XFERSIZE = size, .PKTCNT = size ? (size + packet - 1) / packet : 1);
  control->word |= BITS(*control, .CNAK = 1, .EPENA = 1);
  for (uint32_t offset = 0; offset < size; offset += 4) {
    uint32_t word = 0;
    for (uint32_t byte = min(size, offset + 4); byte-- > offset;) word = word << 8 | ((const uint8_t *)data)[byte];
    USB.FIFOn[number].word = word;
  }
  usb_unlock();
  if (written) *written = size;
  return 0;
}

// With no buffer and no size, tells how much there is.
int usb_dc_ep_read_wait(uint8_t address, void *data, uint32_t size, uint32_t *read) {
  if (!working_endpoint(address, 0) || (size && !data)) return -EINVAL;
  uint32_t available = self.packet_endpoint == address ? self.packet_size - self.packet_read : 0;
  if (data) {
    available = min(available, size);
    memcpy(data, (uint8_t *)self.packet + self.packet_read, available);
    self.packet_read += available;
  }
  if (read) *read = available;
  return 0;
}

// Accepts the next packet, once the last has been read.
int usb_dc_ep_read_continue(uint8_t address) {
  Endpoint *endpoint = working_endpoint(address, 0);
  if (!endpoint) return -EINVAL;
  if (self.packet_endpoint == address && self.packet_read < self.packet_size) return 0;
  if (address == 0) WRITE(USB.DOEPTSIZ0, .XFERSIZE = endpoint->packet_size, .PKTCNT = 1, .SUPCNT = 3);
  else WRITE(USB.DOEPTSIZn[address - 1], .XFERSIZE = endpoint->packet_size, .PKTCNT = 1);
  control_of(address)->word |= BITS(*control_of(0), .CNAK = 1, .EPENA = 1);
  return 0;
}

int usb_dc_ep_read(uint8_t address, void *data, uint32_t size, uint32_t *read) {
  return usb_dc_ep_read_wait(address, data, size, read) ?: data ? usb_dc_ep_read_continue(address) : 0;
}
