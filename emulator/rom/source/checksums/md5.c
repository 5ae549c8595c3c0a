// MD5 (RFC 1321) and its HMAC (RFC 2104).
#include "checksums.h"

enum { BLOCK_SIZE = 64, DIGEST_SIZE = 16, MOST_HMAC_PARTS = 5 };

void md5_compress(uint32_t state[4], const uint8_t block[BLOCK_SIZE]);

void MD5Init(Md5Context *context) {
  context->state[0] = 0x67452301;
  context->state[1] = 0xefcdab89;
  context->state[2] = 0x98badcfe;
  context->state[3] = 0x10325476;
  context->bits[0] = context->bits[1] = 0;
}

static inline size_t bytes_held(const Md5Context *context) { return context->bits[0] / 8 % BLOCK_SIZE; }

NOINLINE void MD5Update(Md5Context *context, const void *data, size_t size) {
  size_t held = bytes_held(context);
  context->bits[0] += size << 3;
  context->bits[1] += (size >> 29) + (context->bits[0] < size << 3);
  for (size_t room; size >= (room = BLOCK_SIZE - held); held = 0, data += room, size -= room) {
    memcpy(context->block + held, data, room);
    md5_compress(context->state, context->block);
  }
  memcpy(context->block + held, data, size);
}

NOINLINE void MD5Final(uint8_t digest[DIGEST_SIZE], Md5Context *context) {
  enum { LENGTH_AT = BLOCK_SIZE - sizeof context->bits };
  size_t held = bytes_held(context);
  memset(context->block + held, 0, BLOCK_SIZE - held);
  context->block[held] = 0x80;
  if (held >= LENGTH_AT) {
    md5_compress(context->state, context->block);
    memset(context->block, 0, LENGTH_AT);
  }
  memcpy(context->block + LENGTH_AT, context->bits, sizeof context->bits);
  md5_compress(context->state, context->block);
  memcpy(digest, context->state, DIGEST_SIZE);
  memset(context, 0, sizeof *context);
}

// The digest of a first block, where there is one, followed by the parts.
static NOINLINE void digest_of(const uint8_t *block, size_t count, const uint8_t *parts[], const size_t sizes[],
                               uint8_t digest[DIGEST_SIZE]) {
  Md5Context context;
  MD5Init(&context);
  if (block) MD5Update(&context, block, BLOCK_SIZE);
  while (count--) MD5Update(&context, *parts++, *sizes++);
  MD5Final(digest, &context);
}

int md5_vector(size_t count, const uint8_t *parts[], const size_t sizes[], uint8_t digest[DIGEST_SIZE]) {
  digest_of(NULL, count, parts, sizes, digest);
  return 0;
}

NOINLINE int hmac_md5_vector(const uint8_t *key, size_t key_size, size_t count, const uint8_t *parts[],
                             const size_t sizes[], uint8_t mac[DIGEST_SIZE]) {
  if (count > MOST_HMAC_PARTS) return -1;
  uint32_t pad[BLOCK_SIZE / 4] = {};
  uint8_t *block = (uint8_t *)pad;
  if (key_size > BLOCK_SIZE) md5_vector(1, &key, &key_size, block);
  else memcpy(block, key, key_size);
  for (size_t index = 0; index < COUNT_OF(pad); index++) pad[index] ^= 0x36363636;
  digest_of(block, count, parts, sizes, mac);
  for (size_t index = 0; index < COUNT_OF(pad); index++) pad[index] ^= 0x36363636 ^ 0x5c5c5c5c;
  digest_of(block, 1, (const uint8_t *[]){mac}, (size_t[]){DIGEST_SIZE}, mac);
  return 0;
}

int hmac_md5(const uint8_t *key, size_t key_size, const uint8_t *data, size_t size, uint8_t mac[DIGEST_SIZE]) {
  return hmac_md5_vector(key, key_size, 1, &data, &size, mac);
}
