// The digital signature block, which signs with an RSA key that only it can decrypt.
#include "crypto.h"

enum { SIGNED, INVALID_PARAMETER, INVALID_KEY, INVALID_PADDING, INVALID_DIGEST };
enum { KEY_IS_FOR_HMAC, KEY_IS_FOR_AES };
enum { MAX_WORDS = 128, POLLS_FOR_KEY = 1000 };

typedef struct {
  uint32_t numbers[3][MAX_WORDS], m_prime, last_word;
} PrivateKey;

typedef struct {
  uint32_t last_word, iv[AES_BLOCK_SIZE / 4];
  // As it is before encryption.
  struct {
    uint32_t numbers[3][MAX_WORDS], digest[SHA_256_SIZE / 4], m_prime, last_word;
    uint8_t padding[8];
  } secret;
} EncryptedKey;

#define ALL_IT_USES RESETS(.CRYPTO_AES_RST = 1, .CRYPTO_SHA_RST = 1, .CRYPTO_RSA_RST = 1, .CRYPTO_DS_RST = 1)

void ets_ds_enable(void) {
  SYSTEM.PERIP_CLK_EN1.CRYPTO_DS_CLK_EN = 1;
  SYSTEM.PERIP_RST_EN1.word &= ~ALL_IT_USES;
}

void ets_ds_disable(void) {
  SYSTEM.PERIP_RST_EN1.word |= ALL_IT_USES;
  SYSTEM.PERIP_CLK_EN1.CRYPTO_DS_CLK_EN = 0;
}

bool ets_ds_is_busy(void) { return DS.QUERY_BUSY.word; }

NOINLINE static int finish(int result) {
  DS.SET_FINISH.word = 1;
  while (ets_ds_is_busy()) {}
  return result;
}

int ets_ds_start_sign(const void *message, const EncryptedKey *key) {
  if (key->last_word >= MAX_WORDS) return INVALID_PARAMETER;
  DS.SET_START.word = 1;
  // It stays busy until HMAC has given it a key.
  for (int polls = 0; ets_ds_is_busy(); polls++) {
    if (polls == POLLS_FOR_KEY) return finish(INVALID_KEY);
  }
  if (DS.QUERY_KEY_WRONG.word) return finish(INVALID_KEY);
  write_words(&DS.C_0.word, &key->secret, sizeof key->secret / 4);
  write_words(&DS.IV_0.word, key->iv, COUNT_OF(key->iv));
  write_words(&DS.X_0.word, message, key->last_word + 1);
  DS.SET_ME.word = 1;
  return SIGNED;
}

int ets_ds_finish_sign(void *signature, const EncryptedKey *key) {
  if (key->last_word >= MAX_WORDS) return INVALID_PARAMETER;
  while (ets_ds_is_busy()) {}
  if (DS.QUERY_CHECK.MD_ERROR) return finish(INVALID_DIGEST);
  read_words(signature, &DS.Z_0.word, key->last_word + 1);
  return finish(DS.QUERY_CHECK.PADDING_BAD ? INVALID_PADDING : SIGNED);
}

// One of HMAC's two hashes, in place.
NOINLINE static void hash_with_key(const uint8_t *key, uint8_t pad, uint8_t *text) {
  uint8_t message[SHA_256_BLOCK + SHA_256_SIZE];
  for (int index = 0; index < SHA_256_BLOCK; index++) message[index] = pad ^ (index < SHA_256_SIZE ? key[index] : 0);
  memcpy(message + SHA_256_BLOCK, text, SHA_256_SIZE);
  sha256(message, sizeof message, text);
}

NOINLINE static void set_aes_key(const uint8_t *key, uint32_t key_type) {
  uint8_t derived[SHA_256_SIZE];
  memset(derived, 0xff, sizeof derived);
  hash_with_key(key, 0x36, derived);
  hash_with_key(key, 0x5c, derived);
  ets_aes_setkey_enc(key_type == KEY_IS_FOR_HMAC ? derived : key, AES_256);
}

int ets_ds_encrypt_params(EncryptedKey *encrypted, const void *iv, const PrivateKey *plain, const void *key,
                          uint32_t key_type) {
  if (plain->last_word >= MAX_WORDS || key_type > KEY_IS_FOR_AES) return INVALID_PARAMETER;
  auto secret = &encrypted->secret;
  memcpy(encrypted->iv, iv, sizeof encrypted->iv);
  memcpy(secret->numbers, plain->numbers, sizeof plain->numbers);
  memset(secret->padding, sizeof secret->padding, sizeof secret->padding);
  secret->m_prime = plain->m_prime;
  secret->last_word = encrypted->last_word = plain->last_word;

  ShaContext sha;
  ets_sha_enable();
  ets_sha_init(&sha, SHA_256);
  ets_sha_update(&sha, plain, sizeof *plain, false);
  ets_sha_update(&sha, iv, sizeof encrypted->iv, false);
  ets_sha_finish(&sha, secret->digest);

  ets_aes_enable();
  set_aes_key(key, key_type);
  // CBC. The IV lies just before the first block.
  for (uint32_t *block = (uint32_t *)secret; block < (uint32_t *)(secret + 1); block += AES_BLOCK_SIZE / 4) {
    for (int index = 0; index < AES_BLOCK_SIZE / 4; index++) block[index] ^= block[index - AES_BLOCK_SIZE / 4];
    ets_aes_block(block, block);
  }
  return SIGNED;
}
