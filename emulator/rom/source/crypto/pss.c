// RSASSA-PSS of RFC 8017, for 3072 bits, SHA-256 and a salt of 32 bytes.
#include "crypto.h"

enum { SALT_SIZE = 32, TRAILER = 0xbc, BLOCK_SIZE = RSA_3072_SIZE - SHA_256_SIZE - 1 };

void ets_mgf1_sha256(const uint8_t *seed, size_t seed_size, size_t mask_size, uint8_t *mask) {
  for (uint32_t offset = 0; offset < mask_size; offset += SHA_256_SIZE) {
    ShaContext sha;
    uint8_t digest[SHA_256_SIZE];
    uint32_t counter = __builtin_bswap32(offset / SHA_256_SIZE);
    ets_sha_init(&sha, SHA_256);
    ets_sha_update(&sha, seed, seed_size, false);
    ets_sha_update(&sha, &counter, sizeof counter, false);
    ets_sha_finish(&sha, digest);
    memcpy(mask + offset, digest, min(mask_size - offset, SHA_256_SIZE));
  }
}

bool ets_emsa_pss_verify(const uint8_t *encoded, const uint8_t *digest) {
  const uint8_t *hash = encoded + BLOCK_SIZE;
  if (encoded[RSA_3072_SIZE - 1] != TRAILER || encoded[0] & 0x80) return false;
  uint8_t block[BLOCK_SIZE];
  ets_mgf1_sha256(hash, SHA_256_SIZE, BLOCK_SIZE, block);
  for (int index = 0; index < BLOCK_SIZE; index++) block[index] ^= encoded[index];
  block[0] &= 0x7f;
  // Zeros, a one and the salt.
  uint8_t *salt = block + BLOCK_SIZE - SALT_SIZE;
  for (uint8_t *byte = block; byte < salt; byte++) {
    if (*byte != (byte == salt - 1)) return false;
  }
  // What was hashed is eight zeros, the digest and the salt.
  memcpy(salt - SHA_256_SIZE, digest, SHA_256_SIZE);
  sha256(salt - SHA_256_SIZE - 8, 8 + SHA_256_SIZE + SALT_SIZE, block);
  return !memcmp(block, hash, SHA_256_SIZE);
}

// The signature is little-endian.
bool ets_rsa_pss_verify(const RsaPublicKey *key, const void *signature, const uint8_t *digest,
                        uint8_t *verified_digest) {
  uint32_t number[RSA_3072_SIZE / 4] = {key->exponent}, words = COUNT_OF(number);
  ets_bigint_enable();
  // The exponent is short, and no secret.
  RSA.SEARCH_POS.word = 31;
  RSA.SEARCH_ENABLE.word = 1;
  ets_bigint_modexp(signature, number, key->modulus, key->m_prime, key->r_squared, false, words);
  ets_bigint_wait_finish();
  for (uint32_t index = 0; index < words; index++) number[words - 1 - index] = __builtin_bswap32(RSA.Z_n[index].word);
  ets_bigint_disable();
  if (!ets_emsa_pss_verify((uint8_t *)number, digest)) return ets_printf("Signature Check Failed\n"), false;
  if (verified_digest) memcpy(verified_digest, digest, SHA_256_SIZE);
  return true;
}
