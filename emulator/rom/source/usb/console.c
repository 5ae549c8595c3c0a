// The serial port as a console channel. Nothing serves its interrupts, so every use polls.
#include "serial.h"
#include "system.h"
#include "usb.h"

enum { NO_RESET, RESET_TO_FLASH, RESET_TO_DOWNLOAD };
enum { TESTAMENT_BASE = 0x3ff80000, TESTAMENT_OFFSET = 0x7ffff, FLUSH_STEP = 100, FLUSH_TIMEOUT = 100000 };

SerialPort *uart_acm_dev;
uint32_t must_reset, s_cdcacm_old_rts;

// As the auto-reset circuit of a board does: the end of an RTS pulse resets, and DTR chooses download mode.
static void on_serial_event(SerialPort *port, int status) {
  uint32_t rts, dtr;
  if (status != LINE_STATE_CHANGED) return;
  cdc_acm_line_ctrl_get(port, LINE_RTS, &rts);
  cdc_acm_line_ctrl_get(port, LINE_DTR, &dtr);
  if (s_cdcacm_old_rts && !rts) must_reset = dtr ? RESET_TO_DOWNLOAD : RESET_TO_FLASH;
  s_cdcacm_old_rts = rts;
}

void uart_usb_enable_reset_on_rts(void) {
  cdc_acm_irq_callback_set(uart_acm_dev, on_serial_event);
  cdc_acm_irq_state_enable(uart_acm_dev);
}

// False if there is no port.
NOINLINE static bool poll(void) {
  if (!uart_acm_dev) return false;
  usb_dc_check_poll_for_interrupts();
  if (must_reset) {
    usb_dc_prepare_persist();
    chip_usb_set_persist_flags(PERSIST);
    RTC_CNTL.OPTION1.FORCE_DOWNLOAD_BOOT = must_reset == RESET_TO_DOWNLOAD;
    software_reset_cpu(0);
  }
  return true;
}

void usb_console_put(uint8_t byte) {
  if (poll()) cdc_acm_poll_out(uart_acm_dev, byte);
}

bool usb_console_get(uint8_t *byte) { return poll() && cdc_acm_fifo_read(uart_acm_dev, byte, 1); }

void usb_console_flush(void) {
  for (int waited = 0; poll() && usb_dc_ep_write_would_block(TRANSMIT_ENDPOINT) > 0 && waited < FLUSH_TIMEOUT;)
    waited += usb_wait(FLUSH_STEP);
}

// Text that firmware left in a ring buffer, to be shown after a restart.
void Uart_USB_Send_Testament(void) {
  uint32_t offset = chip_usb_get_persist_flags() & TESTAMENT_OFFSET;
  if (!offset) return;
  struct {
    uint8_t *start, *end, *text, *text_end;
  } *ring = (void *)(TESTAMENT_BASE + offset);
  for (uint8_t *next = ring->text; next != ring->text_end; next = next + 1 == ring->end ? ring->start : next + 1)
    usb_console_put(*next);
}

void Uart_Init_USB(void *memory, int size) {
  uart_acm_dev = cdc_acm_init(memory, size);
  if (poll() && chip_usb_dw_did_persist()) Uart_USB_Send_Testament();
}
