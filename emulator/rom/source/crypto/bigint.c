// Each operation only starts. ets_bigint_wait_finish and ets_bigint_getz complete it.
#include "crypto.h"
#include "system.h"

enum { MAX_WORDS = 128 };

void ets_bigint_enable(void) {
  SYSTEM.PERIP_CLK_EN1.CRYPTO_RSA_CLK_EN = 1;
  SYSTEM.PERIP_RST_EN1.word &= ~RESETS(.CRYPTO_RSA_RST = 1, .CRYPTO_DS_RST = 1);
  SYSTEM.RSA_PD_CTRL.RSA_MEM_PD = 0;
  while (!RSA.CLEAN.word) {}
}

void ets_bigint_disable(void) {
  SYSTEM.RSA_PD_CTRL.RSA_MEM_PD = 1;
  SYSTEM.PERIP_RST_EN1.CRYPTO_RSA_RST = 1;
  SYSTEM.PERIP_CLK_EN1.CRYPTO_RSA_CLK_EN = 0;
}

int ets_bigint_multiply(const uint32_t *x, const uint32_t *y, uint32_t words) {
  if (words == 0 || words > MAX_WORDS / 2) return ETS_FAILED;
  write_words(&RSA.X_0.word, x, words);
  write_words(&RSA.Z_0.word + words, y, words);
  RSA.M_PRIME.word = 0;
  RSA.MODE.word = 2 * words - 1;
  RSA.MULT_START.word = 1;
  return ETS_OK;
}

NOINLINE static int load(const uint32_t *x, const uint32_t *y, const uint32_t *modulus, uint32_t m_prime,
                         const uint32_t *r_squared, uint32_t words) {
  if (words == 0 || words > MAX_WORDS) return ETS_FAILED;
  write_words(&RSA.X_0.word, x, words);
  write_words(&RSA.Y_0.word, y, words);
  write_words(&RSA.M_0.word, modulus, words);
  write_words(&RSA.Z_0.word, r_squared, words);
  RSA.M_PRIME.word = m_prime;
  RSA.MODE.word = words - 1;
  return ETS_OK;
}

int ets_bigint_modmult(const uint32_t *x, const uint32_t *y, const uint32_t *modulus, uint32_t m_prime,
                       const uint32_t *r_squared, uint32_t words) {
  if (load(x, y, modulus, m_prime, r_squared, words)) return ETS_FAILED;
  RSA.CONSTANT_TIME.word = 1;
  RSA.MODMULT_START.word = 1;
  return ETS_OK;
}

int ets_bigint_modexp(const uint32_t *x, const uint32_t *y, const uint32_t *modulus, uint32_t m_prime,
                      const uint32_t *r_squared, bool takes_constant_time, uint32_t words) {
  if (load(x, y, modulus, m_prime, r_squared, words)) return ETS_FAILED;
  RSA.CONSTANT_TIME.word = takes_constant_time;
  RSA.MODEXP_START.word = 1;
  return ETS_OK;
}

void ets_bigint_wait_finish(void) {
  while (!RSA.IDLE.word) {}
  RSA.CLEAR_INTERRUPT.word = 1;
}

int ets_bigint_getz(uint32_t *result, uint32_t words) {
  if (words > MAX_WORDS) return ETS_FAILED;
  read_words(result, &RSA.Z_0.word, words);
  return ETS_OK;
}
