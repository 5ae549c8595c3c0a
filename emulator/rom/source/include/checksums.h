#pragma once
#include "rom.h"

typedef struct {
  uint32_t state[4];
  uint32_t bits[2];
  uint8_t block[64];
} Md5Context;

void MD5Init(Md5Context *context);
void MD5Update(Md5Context *context, const void *data, size_t size);
void MD5Final(uint8_t digest[16], Md5Context *context);

uint32_t crc32_le(uint32_t crc, const uint8_t *data, size_t size);
uint32_t mz_adler32(uint32_t adler, const uint8_t *data, size_t size);
