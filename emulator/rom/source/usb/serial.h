#pragma once
#include "driver.h"

enum { LINE_BAUD = 1, LINE_RTS = 2, LINE_DTR = 4, LINE_DCD = 8, LINE_DSR = 16 };
// A callback gets these besides the statuses of the device.
enum { LINE_STATE_CHANGED = -1, LINE_CODING_CHANGED = -2, TRANSMITTED = -3, RECEIVED = -4 };

typedef struct SerialPort SerialPort;
typedef void (*SerialCallback)(SerialPort *port, int status);

SerialPort *cdc_acm_init(void *memory, int size);
int cdc_acm_fifo_fill(SerialPort *port, const void *data, int size);
int cdc_acm_fifo_read(SerialPort *port, uint8_t *data, int size);
uint8_t cdc_acm_poll_out(SerialPort *port, uint8_t byte);
int cdc_acm_line_ctrl_get(SerialPort *port, uint32_t line, uint32_t *value);
void cdc_acm_irq_callback_set(SerialPort *port, SerialCallback callback);
void cdc_acm_irq_state_enable(SerialPort *port);
