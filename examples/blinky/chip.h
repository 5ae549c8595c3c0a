// The few registers that this program needs. The ESP32-S2 Technical Reference Manual has the rest.
#pragma once
#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define BIT(number) (1u << (number))

// Writes one of the register settings of esp32s2_config.h.
#define APPLY(name) (REGISTER(name##_ADDRESS) = (REGISTER(name##_ADDRESS) & ~name##_MASK) | name##_VALUE)

// UART0. Its FIFO is used through the second peripheral bus, which never reads ahead.
#define UART_FIFO REGISTER(0x60000000)
#define UART_INT_ENA REGISTER(0x3f40000c)
#define UART_INT_CLR REGISTER(0x3f400010)
#define UART_CLKDIV REGISTER(0x3f400014)
#define UART_STATUS REGISTER(0x3f40001c)
#define UART_CONF1 REGISTER(0x3f400024)
#define UART_RX_COUNT (UART_STATUS & 0x3ff)
#define UART_TX_COUNT (UART_STATUS >> 16 & 0x3ff)
#define UART_RX_FULL BIT(0)
#define UART_RX_THRESHOLD(bytes) (bytes)
#define UART_SIXTEENTHS(divider) ((divider) / 16 | (divider) % 16 << 20)

// The IO MUX chooses what each pad is for.
#define IO_MUX(pin) REGISTER(0x3f409004 + 4 * (pin))

// The GPIO matrix.
#define GPIO_OUT REGISTER(0x3f404004)
#define GPIO_ENABLE_W1TS REGISTER(0x3f404024)
#define GPIO_STATUS_W1TC REGISTER(0x3f40404c)
#define GPIO_PIN(pin) REGISTER(0x3f404074 + 4 * (pin))
#define GPIO_FUNC_OUT_SEL(pin) REGISTER(0x3f404554 + 4 * (pin))
#define GPIO_FALLING_EDGE (2u << 7)
#define GPIO_INTERRUPT_ENABLE BIT(13)

// Timer 0 of timer group 0.
#define TIMER_CONFIG REGISTER(0x3f41f000)
#define TIMER_ALARM_LOW REGISTER(0x3f41f010)
#define TIMER_INT_ENA REGISTER(0x3f41f098)
#define TIMER_INT_CLR REGISTER(0x3f41f0a4)
#define TIMER_0 BIT(0)
#define TIMER_ALARM BIT(10)
#define TIMER_LEVEL_INTERRUPT BIT(11)
#define TIMER_DIVIDER(divider) ((divider) << 13)
#define TIMER_AUTO_RELOAD BIT(29)
#define TIMER_COUNT_UP BIT(30)
#define TIMER_ENABLE BIT(31)

// The interrupt matrix.
#define INTERRUPT_MAP(source) REGISTER(0x3f4c2000 + 4 * (source))
#define SOURCE_TIMER 15
#define SOURCE_GPIO 23
#define SOURCE_UART0 37

// In start.S.
void cpu_enable_interrupts(uint32_t mask);
void cpu_wait_for_interrupt(void);
