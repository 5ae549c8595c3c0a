#pragma once
#include "rom.h"

typedef enum { SHA_1, SHA_224, SHA_256, SHA_384, SHA_512, SHA_512_224, SHA_512_256, SHA_512_T, SHA_TYPE_COUNT } ShaType;
enum { SHA_256_SIZE = 32, SHA_256_BLOCK = 64 };

typedef struct {
  bool has_started;
  // The accelerator holds the state, and `state` may be out of date.
  bool is_in_hardware;
  ShaType type;
  uint32_t state[16];
  uint8_t buffer[128];
  uint32_t total_bits[4];
} ShaContext;

void ets_sha_enable(void);
void ets_sha_disable(void);
int ets_sha_init(ShaContext *context, ShaType type);
void ets_sha_update(ShaContext *context, const void *input, uint32_t size, bool saves_state);
int ets_sha_finish(ShaContext *context, void *digest);
