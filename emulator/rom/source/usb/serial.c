// The CDC ACM class: a serial port.
#include "serial.h"

enum { SET_LINE_CODING = 0x20, GET_LINE_CODING, SET_CONTROL_LINE_STATE, DFU_DETACH = 0, LINE_CODING_SIZE = 7 };
enum { HOST_DTR = 1, HOST_RTS = 2, STATE_DCD = 1, STATE_DSR = 2 };

// It lives in the caller's memory, whose rest holds what has been received.
struct SerialPort {
  SerialCallback callback;
  struct {
    uint32_t baud;
    uint8_t stop_bits, parity, data_bits;
  } coding;
  uint8_t request_data[MAX_PACKET_SIZE];
  uint8_t host_lines, own_lines;
  bool has_transmitted, has_received, reports_transmit, reports_receive, reports_state;
  uint32_t size;
  volatile uint32_t head, tail;
  uint8_t ring[];
};

SerialPort *cdc_acm_dev;
static void (*on_dfu_detach)(int timeout);

void usb_dfu_set_detach_cb(void (*callback)(int timeout)) { on_dfu_detach = callback; }

NOINLINE static void report(bool is_wanted, int status) {
  if (is_wanted && cdc_acm_dev->callback) cdc_acm_dev->callback(cdc_acm_dev, status);
}

static void on_status(int status, uint8_t *) { report(cdc_acm_dev->reports_state, status); }

int cdc_acm_class_handle_req(Setup *setup, int32_t *length, uint8_t **data) {
  SerialPort *port = cdc_acm_dev;
  if (setup->index == DFU_INTERFACE) {
    if (setup->request != DFU_DETACH) return -ENOTSUP;
    if (on_dfu_detach) on_dfu_detach(setup->value);
  } else if (setup->request == SET_LINE_CODING) {
    memcpy(&port->coding, *data, LINE_CODING_SIZE);
    report(port->reports_state, LINE_CODING_CHANGED);
  } else if (setup->request == GET_LINE_CODING) {
    *data = (uint8_t *)&port->coding, *length = LINE_CODING_SIZE;
  } else if (setup->request == SET_CONTROL_LINE_STATE) {
    port->host_lines = setup->value;
    report(port->reports_state, LINE_STATE_CHANGED);
  } else {
    return -EINVAL;
  }
  return 0;
}

static void on_transmitted(uint8_t, int) {
  cdc_acm_dev->has_transmitted = true;
  report(cdc_acm_dev->reports_transmit, TRANSMITTED);
}

// What the ring has no room for is lost.
static void on_received(uint8_t endpoint, int) {
  SerialPort *port = cdc_acm_dev;
  uint8_t packet[MAX_PACKET_SIZE];
  uint32_t size = 0;
  usb_dc_ep_read(endpoint, packet, sizeof packet, &size);
  for (uint32_t index = 0; index < size && (port->head + 1) % port->size != port->tail; index++) {
    port->ring[port->head] = packet[index];
    port->head = (port->head + 1) % port->size;
  }
  port->has_received = true;
  report(port->reports_receive, RECEIVED);
}

static const struct EndpointUse ENDPOINTS[] = {
    {NULL, NOTIFY_ENDPOINT}, {on_received, RECEIVE_ENDPOINT}, {on_transmitted, TRANSMIT_ENDPOINT}};

DeviceSettings cdc_acm_config = {.on_status = on_status,
                                 .class_handler = cdc_acm_class_handle_req,
                                 .endpoint_count = COUNT_OF(ENDPOINTS),
                                 .endpoints = ENDPOINTS};

SerialPort *cdc_acm_init(void *memory, int size) {
  SerialPort *port = memory;
  if (size <= (int)sizeof *port + 1) return NULL;
  *port = (SerialPort){.coding = {115200, .data_bits = 8}, .size = size - sizeof *port};
  cdc_acm_dev = port;
  cdc_acm_config.class_data = port->request_data;
  return usb_set_config(&cdc_acm_config) || usb_enable(&cdc_acm_config) ? NULL : port;
}

int cdc_acm_fifo_fill(SerialPort *port, const void *data, int size) {
  uint32_t written = 0;
  if (!usb_dev_get_configuration()) return 0;
  port->has_transmitted = false;
  usb_dc_ep_write(TRANSMIT_ENDPOINT, data, size, &written);
  return written;
}

uint8_t cdc_acm_poll_out(SerialPort *port, uint8_t byte) {
  cdc_acm_fifo_fill(port, &byte, 1);
  return byte;
}

int cdc_acm_rx_fifo_cnt(SerialPort *port) { return (port->head + port->size - port->tail) % port->size; }

int cdc_acm_fifo_read(SerialPort *port, uint8_t *data, int size) {
  int count = 0;
  for (; count < size && port->tail != port->head; port->tail = (port->tail + 1) % port->size)
    data[count++] = port->ring[port->tail];
  if (port->tail == port->head) port->has_received = false;
  return count;
}

void cdc_acm_irq_callback_set(SerialPort *port, SerialCallback callback) { port->callback = callback; }
void cdc_acm_irq_tx_enable(SerialPort *port) { port->reports_transmit = true; }
void cdc_acm_irq_tx_disable(SerialPort *port) { port->reports_transmit = false; }
void cdc_acm_irq_rx_enable(SerialPort *port) { port->reports_receive = true; }
void cdc_acm_irq_rx_disable(SerialPort *port) { port->reports_receive = false; }
void cdc_acm_irq_state_enable(SerialPort *port) { port->reports_state = true; }
void cdc_acm_irq_state_disable(SerialPort *port) { port->reports_state = false; }

static bool take(bool *event) {
  bool has_happened = *event;
  *event = false;
  return has_happened;
}

int cdc_acm_irq_tx_ready(SerialPort *port) { return take(&port->has_transmitted); }
int cdc_acm_irq_rx_ready(SerialPort *port) { return take(&port->has_received); }

int cdc_acm_irq_is_pending(SerialPort *port) {
  return (port->has_transmitted && port->reports_transmit) || (port->has_received && port->reports_receive);
}

int cdc_acm_line_ctrl_get(SerialPort *port, uint32_t line, uint32_t *value) {
  if (line == LINE_BAUD) *value = port->coding.baud;
  else if (line == LINE_RTS || line == LINE_DTR)
    *value = (port->host_lines & (line == LINE_RTS ? HOST_RTS : HOST_DTR)) != 0;
  else return -ENOTSUP;
  return 0;
}

int cdc_acm_line_ctrl_set(SerialPort *port, uint32_t line, uint32_t value) {
  if (line == LINE_BAUD) return port->coding.baud = value, 0;
  if (line != LINE_DCD && line != LINE_DSR) return -ENODEV;
  uint8_t bit = line == LINE_DCD ? STATE_DCD : STATE_DSR;
  port->own_lines = value ? port->own_lines | bit : port->own_lines & ~bit;
  // SERIAL_STATE, from interface 0, with two bytes of data.
  uint8_t notification[10] = {0xa1, 0x20, [6] = 2, [8] = port->own_lines};
  usb_dc_ep_write(NOTIFY_ENDPOINT, notification, sizeof notification, NULL);
  return 0;
}
