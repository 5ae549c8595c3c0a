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

int main(void) {
  uint32_t checksum = kernel(ROUNDS);
  for (int digit = 0; digit < 8; digit++) line[16 - digit] = "0123456789abcdef"[checksum >> digit * 4 & 15];
  print(line, sizeof line - 1);
  return 0;
}
