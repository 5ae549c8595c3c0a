// HMAC-SHA-256 with a key that only the hardware can read.
#include "crypto.h"
#include "efuse.h"
#include "system.h"

enum { END_OPERATION = 2, LENGTH_SIZE = 8 };

void ets_hmac_enable(void) {
  SYSTEM.PERIP_CLK_EN1.CRYPTO_HMAC_CLK_EN = 1;
  ets_sha_enable();
}

// Its reset would take SHA with it, and the keys that it has handed on.
void ets_hmac_disable(void) { SYSTEM.PERIP_CLK_EN1.CRYPTO_HMAC_CLK_EN = 0; }

NOINLINE static void trigger(volatile unsigned *step) {
  *step = 1;
  while (HMAC.QUERY_BUSY.word) {}
}

NOINLINE static int start(uint32_t key_block, uint32_t purpose) {
  if (key_block < BLOCK_KEY0 || key_block >= BLOCK_COUNT) return ETS_FAILED;
  while (HMAC.QUERY_BUSY.word) {}
  trigger(&HMAC.SET_START.word);
  HMAC.SET_PARA_PURPOSE.word = purpose;
  HMAC.SET_PARA_KEY.word = key_block - BLOCK_KEY0;
  trigger(&HMAC.SET_PARA_FINISH.word);
  if (!HMAC.QUERY_ERROR.word) return ETS_OK;
  HMAC.SET_RESULT_FINISH.word = END_OPERATION;
  return ETS_FAILED;
}

int ets_hmac_calculate_message(uint32_t key_block, const uint8_t *message, size_t size, void *result) {
  if (start(key_block, PURPOSE_HMAC_UP)) return ETS_FAILED;
  // The hardware pads a message of whole blocks itself.
  bool is_padded_here = size == 0 || size % SHA_256_BLOCK;
  uint32_t blocks = is_padded_here ? (size + LENGTH_SIZE) / SHA_256_BLOCK + 1 : size / SHA_256_BLOCK;
  for (uint32_t index = 0; index < blocks; index++) {
    uint32_t block[SHA_256_BLOCK / 4] = {}, offset = index * SHA_256_BLOCK;
    bool is_last_padded = is_padded_here && index == blocks - 1;
    if (offset < size) memcpy(block, message + offset, min(size - offset, SHA_256_BLOCK));
    if (size - offset < SHA_256_BLOCK) ((uint8_t *)block)[size - offset] = 0x80;
    // The key's block counts in the length.
    if (is_last_padded) block[COUNT_OF(block) - 1] = __builtin_bswap32((SHA_256_BLOCK + size) * 8);
    if (index > 0) trigger(is_last_padded ? &HMAC.SET_MESSAGE_PAD.word : &HMAC.SET_MESSAGE_ING.word);
    write_words(&HMAC.WR_MESSAGE_0.word, block, COUNT_OF(block));
    trigger(&HMAC.SET_MESSAGE_ONE.word);
  }
  if (!is_padded_here) trigger(&HMAC.SET_MESSAGE_END.word);
  else if (blocks == 1) trigger(&HMAC.ONE_BLOCK.word);
  read_words(result, &HMAC.RD_RESULT_0.word, SHA_256_SIZE / 4);
  HMAC.SET_RESULT_FINISH.word = END_OPERATION;
  return ETS_OK;
}

static bool is_downstream(uint32_t purpose) {
  return purpose == PURPOSE_HMAC_DOWN_JTAG || purpose == PURPOSE_HMAC_DOWN_DS;
}

int ets_hmac_calculate_downstream(uint32_t key_block, uint32_t purpose) {
  return is_downstream(purpose) ? start(key_block, purpose) : ETS_FAILED;
}

int ets_hmac_invalidate_downstream(uint32_t purpose) {
  if (!is_downstream(purpose)) return ETS_FAILED;
  while (HMAC.QUERY_BUSY.word) {}
  trigger(purpose == PURPOSE_HMAC_DOWN_DS ? &HMAC.SET_INVALIDATE_DS.word : &HMAC.SET_INVALIDATE_JTAG.word);
  return ETS_OK;
}

int ets_jtag_enable_temporarily(const uint32_t *token, uint32_t key_block) {
  ets_hmac_enable();
  if (start(key_block, PURPOSE_HMAC_DOWN_JTAG)) return ETS_FAILED;
  for (int index = 0; index < SHA_256_SIZE / 4; index++)
    SYSTEM.JTAG_CTRL_n[index].word = __builtin_bswap32(token[index]);
  return ETS_OK;
}
