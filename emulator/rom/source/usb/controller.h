#pragma once
#include "driver.h"

typedef struct {
  EndpointCallback callback;
  uint8_t packet_size, fifo;
  bool is_enabled;
} Endpoint;

// SDKs clear this when they take the port over from the bootloader.
extern struct Controller {
  StatusCallback on_status;
  // OUT, then IN.
  Endpoint endpoints[2][ENDPOINT_COUNT];
  // The packet that arrived last, and how much of it has been read.
  uint32_t packet[MAX_PACKET_SIZE / 4];
  uint8_t packet_endpoint, packet_size, packet_read;
  uint8_t fifos_in_use;
  bool is_attached;
} rom_usb_dw_ctrl;

enum { ALL_FIFOS = 0x10, TRANSMIT_FIFOS = 5 };

// The OUT endpoints' registers, and those of endpoint 0, go by the names of the other IN endpoints'.
static inline typeof(USB.DIEPCTLn[0]) *control_of(uint8_t address) {
  typeof(USB.DIEPCTLn[0]) *first = address & ENDPOINT_IN ? (void *)&USB.DIEPCTL0 : (void *)&USB.DOEPCTL0;
  return first + (address & ~ENDPOINT_IN);
}

void flush_transmit_fifo(uint32_t number);
