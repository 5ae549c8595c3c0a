#include "crypto.h"

enum { INVALID_ARGUMENT = 0x102 };

// The resets of HMAC and DS hold SHA in reset too.
void ets_sha_enable(void) {
  SYSTEM.PERIP_CLK_EN1.CRYPTO_SHA_CLK_EN = 1;
  SYSTEM.PERIP_RST_EN1.word &= ~RESETS(.CRYPTO_SHA_RST = 1, .CRYPTO_HMAC_RST = 1, .CRYPTO_DS_RST = 1);
}

void ets_sha_disable(void) {
  SYSTEM.PERIP_RST_EN1.CRYPTO_SHA_RST = 1;
  SYSTEM.PERIP_CLK_EN1.CRYPTO_SHA_CLK_EN = 0;
}

static uint32_t block_size(const ShaContext *context) { return context->type > SHA_256 ? 128 : 64; }
static uint32_t state_words(const ShaContext *context) { return context->type == SHA_1 ? 5 : block_size(context) / 8; }
static uint32_t buffered(const ShaContext *context) { return context->total_bits[0] / 8 & (block_size(context) - 1); }

int ets_sha_init(ShaContext *context, ShaType type) {
  if (type >= SHA_TYPE_COUNT) return INVALID_ARGUMENT;
  *context = (ShaContext){.type = type};
  return 0;
}

// SHA-512/t starts from a hash of its own name. The caller fetches that with ets_sha_get_state.
int ets_sha_starts(ShaContext *context, uint16_t t) {
  if (context->type != SHA_512_T) return 0;
  if (t == 0 || t == 384 || t >= 512) return INVALID_ARGUMENT;
  uint32_t text = 0x80000000, bits = 64;
  for (; t > 0; t /= 10, bits += 8) text = text >> 8 | ('0' + t % 10) << 24;
  SHA.MODE.word = SHA_512_T;
  SHA.T_STRING.word = text;
  SHA.T_LENGTH.word = bits;
  SHA.START.word = 1;
  context->has_started = true;
  return 0;
}

void ets_sha_get_state(ShaContext *context) {
  while (SHA.BUSY.word) {}
  for (uint32_t index = 0; index < state_words(context); index++) context->state[index] = SHA.H_n[index].word;
}

void ets_sha_clone(ShaContext *copy, const ShaContext *original) {
  *copy = *original;
  if (original->is_in_hardware) ets_sha_get_state(copy);
  copy->is_in_hardware = false;
}

void ets_sha_process(ShaContext *context, const void *block) {
  const uint32_t *words = block;
  SHA.MODE.word = context->type;
  // Bootloaders spend most of their time here. The last block is done meanwhile, which ends the JIT's slice, and
  // compiled code takes over again only at a jump: so the loop is short.
  for (auto message = SHA.M_n, end = message + block_size(context) / 4; message != end; message += 2, words += 2) {
    message[0].word = words[0];
    message[1].word = words[1];
  }
  while (SHA.BUSY.word) {}
  if (context->has_started && !context->is_in_hardware) {
    for (uint32_t index = 0; index < state_words(context); index++) SHA.H_n[index].word = context->state[index];
  }
  *(context->has_started ? &SHA.CONTINUE.word : &SHA.START.word) = 1;
  context->has_started = context->is_in_hardware = true;
}

void ets_sha_update(ShaContext *context, const void *input, uint32_t size, bool saves_state) {
  uint32_t block = block_size(context), held = buffered(context), *total = context->total_bits;
  uint32_t carry = (size >> 29) + ((total[0] += size << 3) < size << 3);
  for (int index = 1; index < 4 && carry; index++) carry = (total[index] += carry) < carry;
  for (uint32_t part; size > 0; input += part, size -= part, held = 0) {
    part = min(size, block - held);
    if (part < block) memcpy(context->buffer + held, input, part);
    if (held + part == block) ets_sha_process(context, held ? context->buffer : input);
  }
  if (saves_state && context->is_in_hardware) ets_sha_get_state(context);
}

int ets_sha_finish(ShaContext *context, void *digest) {
  static const uint8_t DIGEST_SIZES[SHA_TYPE_COUNT] = {20, 28, 32, 48, 64, 28, 32, 64};
  if (context->type >= SHA_TYPE_COUNT) return INVALID_ARGUMENT;
  uint32_t block = block_size(context), held = buffered(context), length_size = block / 8;
  uint8_t *buffer = context->buffer;
  buffer[held++] = 0x80;
  memset(buffer + held, 0, block - held);
  if (held + length_size > block) {
    ets_sha_process(context, buffer);
    memset(buffer, 0, block);
  }
  for (uint32_t index = 0; index < length_size; index++)
    buffer[block - 1 - index] = ((uint8_t *)context->total_bits)[index];
  ets_sha_process(context, buffer);
  ets_sha_get_state(context);
  memcpy(digest, context->state, DIGEST_SIZES[context->type]);
  return 0;
}

void sha256(const void *message, uint32_t size, void *digest) {
  ShaContext context;
  ets_sha_init(&context, SHA_256);
  ets_sha_update(&context, message, size, false);
  ets_sha_finish(&context, digest);
}
