// Packets on the message channel, framed as in RFC 1055. Flashing stubs use them.
#include "uart.h"

enum { END = 0xc0, ESCAPE = 0xdb, ESCAPED_END = 0xdc, ESCAPED_ESCAPE = 0xdd };

void send_packet(const uint8_t *packet, int length) {
  uart_tx_one_char2(END);
  for (int index = 0; index < length; index++) {
    uint8_t byte = packet[index];
    if (byte == END || byte == ESCAPE) uart_tx_one_char2(ESCAPE);
    uart_tx_one_char2(byte == END ? ESCAPED_END : byte == ESCAPE ? ESCAPED_ESCAPE : byte);
  }
  uart_tx_one_char2(END);
}

// The packet's length, or 0 if it is not complete yet; the next call then goes on with it.
int recv_packet(uint8_t *packet, int size, uint8_t returns_at_once) {
  UartDevice *device = &UartDev;
  for (uint8_t byte;;) {
    if (uart_rx_readbuff(&device->buffer, &byte) != ETS_OK) {
      if (returns_at_once) return 0;
    } else if (device->packet_state == BETWEEN_PACKETS) {
      if (byte == END) device->packet_state = IN_PACKET;
    } else if (device->packet_state != AFTER_ESCAPE && byte == ESCAPE) {
      device->packet_state = AFTER_ESCAPE;
    } else if (device->packet_state == AFTER_ESCAPE || byte != END) {
      if (device->packet_state == AFTER_ESCAPE)
        byte = byte == ESCAPED_END ? END : byte == ESCAPED_ESCAPE ? ESCAPE : byte;
      if (device->received < size) packet[device->received++] = byte;
      if (device->packet_state == AFTER_ESCAPE) device->packet_state = IN_PACKET;
    } else if (device->received > 0) {
      int length = device->received;
      device->received = 0;
      device->packet_state = BETWEEN_PACKETS;
      return length;
    }
  }
}

int SendMsg(const uint8_t *packet, uint16_t length) {
  send_packet(packet, length);
  return ETS_OK;
}

int RcvMsg(uint8_t *packet, uint16_t size, uint8_t returns_at_once) {
  return recv_packet(packet, size, returns_at_once) ? ETS_OK : ETS_FAILED;
}
