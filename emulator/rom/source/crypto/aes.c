#include "crypto.h"
#include "system.h"

enum { ENCRYPT, DECRYPT };

void ets_aes_enable(void) {
  SYSTEM.PERIP_CLK_EN1.CRYPTO_AES_CLK_EN = 1;
  SYSTEM.PERIP_RST_EN1.word &= ~RESETS(.CRYPTO_AES_RST = 1, .CRYPTO_DS_RST = 1);
}

void ets_aes_disable(void) {
  SYSTEM.PERIP_RST_EN1.CRYPTO_AES_RST = 1;
  SYSTEM.PERIP_CLK_EN1.CRYPTO_AES_CLK_EN = 0;
}

// Each argument asks for a swap. A set bit means the order of memory.
void ets_aes_set_endian(bool key_words, bool key_bytes, bool in_words, bool in_bytes, bool out_words, bool out_bytes) {
  WRITE(AES.ENDIAN, .KEY_WORDS = !key_words, .KEY_BYTES = !key_bytes, .TEXT_IN_WORDS = !in_words,
        .TEXT_IN_BYTES = !in_bytes, .TEXT_OUT_WORDS = !out_words, .TEXT_OUT_BYTES = !out_bytes);
}

// `length` is 0, 1 or 2 for 128, 192 or 256 bits.
int ets_aes_setkey(uint32_t direction, const void *key, uint32_t length) {
  if (direction > DECRYPT || length > AES_256) return ETS_FAILED;
  WRITE(AES.MODE, .KEY_LENGTH = length, .DECRYPT = direction);
  write_words(&AES.KEY_0.word, key, 4 + 2 * length);
  return ETS_OK;
}

int ets_aes_setkey_enc(const void *key, uint32_t length) { return ets_aes_setkey(ENCRYPT, key, length); }
int ets_aes_setkey_dec(const void *key, uint32_t length) { return ets_aes_setkey(DECRYPT, key, length); }

void ets_aes_block(const void *input, void *output) {
  write_words(&AES.TEXT_IN_0.word, input, AES_BLOCK_SIZE / 4);
  AES.TRIGGER.word = 1;
  while (AES.STATE.word) {}
  read_words(output, &AES.TEXT_OUT_0.word, AES_BLOCK_SIZE / 4);
}
