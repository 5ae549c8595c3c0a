#include "uart.h"
#include "usb.h"

enum { FIFO_SIZE = 128, UART_INTERRUPT = 5, EIGHT_BITS = 3, ONE_STOP_BIT = 1, EDGES_TO_DETECT_BAUD = 127 };
// From a register on PeriBus1 to the same one on PeriBus2, which FIFOs must be read through.
enum { TO_PERIBUS2 = 0x60000000 - 0x3f400000 };

UartDevice UartDev;
uint8_t ets_printf_uart;

typedef typeof(UART0) Uart;
static Uart *uart(uint8_t channel) { return channel ? &UART1 : &UART0; }
static volatile unsigned *fifo(Uart *port) { return (unsigned *)((uintptr_t)&port->FIFO + TO_PERIBUS2); }

UartDevice *GetUartDevice(void) { return &UartDev; }
void ets_set_printf_channel(uint8_t channel) { ets_printf_uart = channel; }
uint8_t ets_get_printf_channel(void) { return ets_printf_uart; }
void uart_tx_switch(uint8_t channel) { ets_printf_uart = channel; }

static int send(uint8_t channel, uint8_t byte) {
  if (channel >= CHANNEL_USB) return usb_console_put(byte), ETS_OK;
  Uart *port = uart(channel);
  while (port->STATUS.TXFIFO_CNT >= FIFO_SIZE) {}
  *fifo(port) = byte;
  return ETS_OK;
}

int uart_tx_one_char(uint8_t byte) { return send(ets_printf_uart, byte); }
int uart_tx_one_char2(uint8_t byte) { return send(UartDev.channel, byte); }

void uart_tx_flush(uint8_t channel) {
  if (channel >= CHANNEL_USB) return usb_console_flush();
  while (uart(channel)->STATUS.TXFIFO_CNT) {}
}

void uart_tx_wait_idle(uint8_t channel) {
  uart_tx_flush(channel);
  while (channel < CHANNEL_USB && uart(channel)->FSM_STATUS.ST_UTX_OUT) {}
}

int uart_rx_one_char(uint8_t *byte) {
  if (UartDev.channel >= CHANNEL_USB) return usb_console_get(byte) ? ETS_OK : ETS_FAILED;
  Uart *port = uart(UartDev.channel);
  if (!port->STATUS.RXFIFO_CNT) return ETS_FAILED;
  *byte = *fifo(port);
  return ETS_OK;
}

char uart_rx_one_char_block(void) {
  uint8_t byte;
  while (uart_rx_one_char(&byte) != ETS_OK) {}
  return byte;
}

int UartRxString(uint8_t *text, uint8_t size) {
  int length = 0;
  for (char c = 0; length + 1 < size && c != '\n' && c != '\r';) text[length++] = c = uart_rx_one_char_block();
  text[length] = 0;
  return ETS_OK;
}

static uint8_t *following(ReceiveBuffer *buffer, uint8_t *position) {
  return position + 1 == buffer->start + RECEIVE_BUFFER_SIZE ? buffer->start : position + 1;
}

void uart_rx_intr_handler(ReceiveBuffer *buffer) {
  Uart *port = UartDev.channel < CHANNEL_USB ? uart(UartDev.channel) : NULL;
  if (port && !port->INT_ST.RXFIFO_FULL) return;
  for (; uart_rx_one_char(buffer->write) == ETS_OK; buffer->write = following(buffer, buffer->write)) {
    if (*buffer->write == '\r') buffer->state = BUFFER_HAS_LINE;
  }
  if (port) WRITE(port->INT_CLR, .RXFIFO_FULL = 1);
}

int uart_rx_readbuff(ReceiveBuffer *buffer, uint8_t *byte) {
  if (buffer->read == *(uint8_t *volatile *)&buffer->write) return ETS_FAILED;
  *byte = *buffer->read;
  buffer->read = following(buffer, buffer->read);
  return ETS_OK;
}

int UartGetCmdLn(uint8_t *line) {
  if (UartDev.buffer.state != BUFFER_HAS_LINE) return ETS_FAILED;
  while (uart_rx_readbuff(&UartDev.buffer, line) == ETS_OK) line++;
  *line = 0;
  UartDev.buffer.state = BUFFER_EMPTY;
  return ETS_OK;
}

void uartAttach(void *receive_buffer) {
  UartDev = (UartDevice){.baud = 115200,
                         .data_bits = EIGHT_BITS,
                         .stop_bits = ONE_STOP_BIT,
                         .buffer = {receive_buffer, receive_buffer, receive_buffer, .trigger_level = 1}};
  WRITE(UART0.INT_CLR, .RXFIFO_FULL = 1);
  WRITE(UART1.INT_CLR, .RXFIFO_FULL = 1);
  if (receive_buffer) _xtos_set_interrupt_handler_arg(UART_INTERRUPT, (Handler)uart_rx_intr_handler, &UartDev.buffer);
}

NOINLINE static void reset_fifos(Uart *port) {
  uint32_t resets = BITS(port->CONF0, .RXFIFO_RST = 1, .TXFIFO_RST = 1);
  port->CONF0.word |= resets;
  port->CONF0.word &= ~resets;
}

void uart_div_modify(uint8_t channel, uint32_t sixteenths) {
  if (channel >= CHANNEL_USB) return;
  WRITE(uart(channel)->CLKDIV, .CLKDIV = sixteenths >> 4, .CLKDIV_FRAG = sixteenths);
  reset_fifos(uart(channel));
}

void uart_div_reinit(uint8_t channel, uint32_t clock) { uart_div_modify(channel, (clock << 4) / UartDev.baud); }

NOINLINE static void listen(uint8_t channel, bool is_on) {
  uart(channel)->INT_CLR.word = -1;
  uart(channel)->INT_ENA.RXFIFO_FULL = is_on;
}

void Uart_Init(uint8_t channel, uint32_t clock) {
  static const struct {
    uint8_t transmit, receive, function;
  } PADS[] = {{43, 44, 0}, {17, 18, 2}};
  channel = channel != 0;
  if (channel == 0) IO_MUX.GPIO43.FUN_WPU = 0;
  gpio_pad_select_function(PADS[channel].receive, PADS[channel].function);
  gpio_pad_select_function(PADS[channel].transmit, PADS[channel].function);
  gpio_pad_unhold(PADS[channel].receive);
  gpio_pad_unhold(PADS[channel].transmit);

  Uart *port = uart(channel);
  uart_div_reinit(channel, clock);
  WRITE(port->CONF0, .BIT_NUM = UartDev.data_bits, .STOP_BIT_NUM = UartDev.stop_bits, .TICK_REF_ALWAYS_ON = 1,
        .ERR_WR_MASK = 1);
  port->CONF0.word |= UartDev.has_parity | UartDev.parity;
  WRITE(port->CONF1, .RXFIFO_FULL_THRHD = UartDev.buffer.trigger_level);
  listen(channel, true);
  (channel ? &INTERRUPT.PRO_UART1_INTR_MAP.word : &INTERRUPT.PRO_UART_INTR_MAP.word)[0] = UART_INTERRUPT;
}

void uart_buff_switch(uint8_t channel) {
  listen(0, channel == 0);
  listen(1, channel == 1);
  UartDev.channel = channel;
}

// The divider in sixteenths that suits what is arriving, or 0 if it is too early to tell.
int uart_baudrate_detect(uint8_t channel, uint8_t returns_at_once) {
  Uart *port = uart(channel);
  if (!port->AUTOBAUD.AUTOBAUD_EN) {
    WRITE(port->AUTOBAUD, .AUTOBAUD_EN = 1, .GLITCH_FILT = 4);
    UartDev.packet_state = AWAITING_SYNC;
  }
  while (port->RXD_CNT.word < EDGES_TO_DETECT_BAUD) {
    if (returns_at_once) return 0;
  }
  int two_bits = port->LOWPULSE.word + port->HIGHPULSE.word + 2;
  port->AUTOBAUD.AUTOBAUD_EN = 0;
  return two_bits * 16 / 2;
}
