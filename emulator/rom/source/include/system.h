// Clocks, resets, interrupts, pads and the console.
#pragma once
#include "rom.h"

enum { ETS_OK, ETS_FAILED };
// The inputs of the GPIO matrix that are always high and always low, and the output that GPIO.OUT drives.
enum { INPUT_HIGH = 0x38, INPUT_LOW = 0x3c, SIGNAL_GPIO_OUT = 0x100 };
// Console channels are UART0, UART1 and this.
enum { CHANNEL_USB = 2 };

#define READ_SPECIAL(name)                             \
  ({                                                   \
    uint32_t value_;                                   \
    __asm__ volatile("rsr %0, " #name : "=r"(value_)); \
    value_;                                            \
  })
#define WRITE_SPECIAL(name, value) __asm__ volatile("wsr %0, " #name : : "r"(value) : "memory")
// Returns PS as it was.
#define SET_INTERRUPT_LEVEL(level)                                 \
  ({                                                               \
    uint32_t ps_;                                                  \
    __asm__ volatile("rsil %0, " #level : "=r"(ps_) : : "memory"); \
    ps_;                                                           \
  })

typedef void (*Handler)(void);

[[noreturn]] void halt(void);
Handler _xtos_set_interrupt_handler_arg(int number, Handler handler, void *argument);
Handler _xtos_set_exception_handler(int cause, Handler handler);
uint32_t _xtos_ints_on(uint32_t mask);
uint32_t _xtos_ints_off(uint32_t mask);

uint32_t ets_get_apb_freq(void);
void ets_update_cpu_frequency(uint32_t megahertz);
uint32_t rtc_get_reset_reason(int cpu);
void rtc_boot_control(uint32_t *entry);
void software_reset(void);
void software_reset_cpu(int cpu);

void gpio_output_set(uint32_t set, uint32_t clear, uint32_t enable, uint32_t disable);
void gpio_output_disable(uint32_t pad);
void gpio_matrix_in(uint32_t pad, uint32_t signal, bool inverted);
void gpio_matrix_out(uint32_t pad, uint32_t signal, bool inverted, bool enable_inverted);
void gpio_pad_select_function(uint32_t pad, uint32_t function);
void gpio_pad_select_gpio(uint32_t pad);
void gpio_pad_set_drv(uint32_t pad, uint32_t strength);
void gpio_pad_pullup(uint32_t pad);
void gpio_pad_input_enable(uint32_t pad);
void gpio_pad_unhold(uint32_t pad);

void ets_install_uart_printf(void);
void ets_set_printf_channel(uint8_t channel);
void uartAttach(void *receive_buffer);
void Uart_Init(uint8_t channel, uint32_t clock);
int uart_tx_one_char(uint8_t byte);
void uart_tx_wait_idle(uint8_t channel);
