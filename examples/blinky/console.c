#include "console.h"
#include "chip.h"

// Waits until the byte is on its way, so the FIFO can never overflow.
static void put(char byte) {
  UART_FIFO = byte;
  while (UART_TX_COUNT > 0) {
  }
}

void console_print(const char *text) {
  while (*text) {
    put(*text++);
  }
}

void console_print_number(uint32_t number) {
  if (number >= 10) {
    console_print_number(number / 10);
  }
  put('0' + number % 10);
}

void console_listen(void) {
  UART_CONF1 = UART_RX_THRESHOLD(1);
  UART_INT_ENA = UART_RX_FULL;
}

void console_echo(void) {
  while (UART_RX_COUNT > 0) {
    char byte = UART_FIFO;
    put(byte);
    if (byte == '\r') {
      put('\n');
    }
  }
  UART_INT_CLR = UART_RX_FULL;
}
