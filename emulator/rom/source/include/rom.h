// What every C file of the ROM starts from. The build declares the peripheral registers that a file names, from
// emulator/chip/registers: `UART0.STATUS.TXFIFO_CNT` is a field and `UART0.STATUS.word` the whole register.
#pragma once
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

// A value for a register, from its fields.
#define BITS(reg, ...) ((typeof_unqual(reg)){__VA_ARGS__}.word)
// Writes a whole register. Fields that are not named become zero.
#define WRITE(reg, ...) ((reg).word = BITS(reg, __VA_ARGS__))

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define NOINLINE __attribute__((noinline))

static inline uint32_t min(uint32_t a, uint32_t b) { return a < b ? a : b; }

void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
int memcmp(const void *a, const void *b, size_t size);
size_t strlen(const char *text);

int ets_printf(const char *format, ...);
void ets_delay_us(uint32_t microseconds);
