// Runs one kernel and prints its checksum, on the host, under QEMU or on the ESP32-S2.
#include "kernel.h"

#if defined(HOST)
#include <stdio.h>
static void print(const char *text, unsigned length) { fwrite(text, 1, length, stdout); }
#elif defined(QEMU)
void host_write(const void *data, unsigned length);
static void print(const char *text, unsigned length) { host_write(text, length); }
#else
static void print(const char *text, unsigned length) {
  while (length--) *(volatile uint32_t *)0x60000000 = *text++;
}
#endif

static char line[] = "checksum 00000000\n";

#ifdef PWM
// A 40 MHz square wave on GPIO5: LEDC timer 0 with one bit of resolution, undivided from APB_CLK.
static void start_pwm(void) {
  static const uint32_t writes[][2] = {
      {0x3f4c0040, 0xffffffff}, {0x3f4190d0, 1}, {0x3f4190a0, 1 << 25 | 1 << 12 | 1}, {0x3f419008, 1 << 4},
      {0x3f41900c, 1u << 31},   {0x3f419000, 1 << 4 | 1 << 2}, {0x3f404568, 79}, {0x3f404024, 1 << 5},
  };
  for (unsigned index = 0; index < sizeof writes / sizeof *writes; index++) *(volatile uint32_t *)writes[index][0] = writes[index][1];
}
#else
static void start_pwm(void) {}
#endif

int main(void) {
  start_pwm();
  uint32_t checksum = kernel(ROUNDS);
  for (int digit = 0; digit < 8; digit++) line[16 - digit] = "0123456789abcdef"[checksum >> digit * 4 & 15];
  print(line, sizeof line - 1);
  return 0;
}
