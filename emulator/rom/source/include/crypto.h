#pragma once
#include "sha.h"

enum { AES_BLOCK_SIZE = 16, AES_256 = 2, RSA_3072_SIZE = 384 };

// Its numbers are little-endian.
typedef struct {
  uint32_t modulus[RSA_3072_SIZE / 4], exponent, r_squared[RSA_3072_SIZE / 4], m_prime;
} RsaPublicKey;

#define RESETS(...) BITS(SYSTEM.PERIP_RST_EN1, __VA_ARGS__)

void write_words(volatile unsigned *registers, const void *from, uint32_t count);
void read_words(void *to, volatile unsigned *registers, uint32_t count);
void sha256(const void *message, uint32_t size, void *digest);

void ets_aes_enable(void);
int ets_aes_setkey_enc(const void *key, uint32_t length);
void ets_aes_block(const void *input, void *output);

void ets_bigint_enable(void);
void ets_bigint_disable(void);
int ets_bigint_modexp(const uint32_t *x, const uint32_t *y, const uint32_t *modulus, uint32_t m_prime,
                      const uint32_t *r_squared, bool takes_constant_time, uint32_t words);
void ets_bigint_wait_finish(void);
int ets_bigint_getz(uint32_t *result, uint32_t words);

bool ets_rsa_pss_verify(const RsaPublicKey *key, const void *signature, const uint8_t *digest,
                        uint8_t *verified_digest);
