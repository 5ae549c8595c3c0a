// The USB serial port, as the console uses it.
#pragma once
#include "rom.h"

void usb_console_put(uint8_t byte);
bool usb_console_get(uint8_t *byte);
void usb_console_flush(void);
