#include "checksums.h"

// The CRC of 1-Wire devices, which guards a custom MAC address in the eFuses.
uint8_t esp_crc8(const uint8_t *data, size_t size) {
  uint32_t crc = 0;
  while (size--) {
    crc ^= *data++;
#pragma unroll
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1) * 0x8c;
  }
  return crc;
}

uint32_t mz_crc32(uint32_t crc, const uint8_t *data, size_t size) { return data ? crc32_le(crc, data, size) : 0; }

uint32_t mz_adler32(uint32_t adler, const uint8_t *data, size_t size) {
  // After LONGEST_RUN bytes the sums could overflow.
  enum { MODULUS = 65521, LONGEST_RUN = 5552 };
  if (!data) return 1;
  uint32_t sum = adler & 0xffff, sum_of_sums = adler >> 16;
  while (size) {
    size_t run = min(size, LONGEST_RUN);
    size -= run;
    for (; run >= 8; run -= 8, data += 8) {
#pragma unroll
      for (int index = 0; index < 8; index++) sum_of_sums += sum += data[index];
    }
    while (run--) sum_of_sums += sum += *data++;
    sum %= MODULUS;
    sum_of_sums %= MODULUS;
  }
  return sum_of_sums << 16 | sum;
}
