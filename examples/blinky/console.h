// Text in and out on UART0, which the bootloader leaves at 115200 baud.
#pragma once
#include <stdint.h>

void console_print(const char *text);
void console_print_number(uint32_t number);

// Makes UART0 interrupt for each byte that it receives.
void console_listen(void);

// Sends back what has been received. Call it from the interrupt.
void console_echo(void);
