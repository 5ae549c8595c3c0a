#pragma once
#include "system.h"

enum { RECEIVE_BUFFER_SIZE = 1024 };

typedef struct {
  uint8_t *start, *write, *read, trigger_level;
  enum { BUFFER_EMPTY, BUFFER_HAS_LINE = 2 } state;
} ReceiveBuffer;

typedef struct {
  uint32_t baud, data_bits, has_parity, parity, stop_bits, flow_control;
  // The one that messages use. Printing has a channel of its own.
  uint8_t channel;
  ReceiveBuffer buffer;
  enum { DETECTING_BAUD, AWAITING_SYNC, BETWEEN_PACKETS, IN_PACKET, AFTER_ESCAPE } packet_state;
  int received;
} UartDevice;

extern UartDevice UartDev;

int uart_tx_one_char2(uint8_t byte);
int uart_rx_readbuff(ReceiveBuffer *buffer, uint8_t *byte);
