// Secure boot, version 2: an image is followed by a sector of up to three RSA-PSS signatures, and the eFuses hold
// the digests of the keys to trust.
#include "checksums.h"
#include "crypto.h"
#include "efuse.h"
#include "loader.h"
#include "system.h"

enum { KEY_COUNT = 3, SECTOR_SIZE = 0x1000, SIGNATURE_MAGIC = 0xe7, LARGEST_BOOTLOADER = 0x10000 };

typedef struct {
  uint8_t magic, version, unused[2], image_digest[SHA_256_SIZE];
  RsaPublicKey key;
  uint8_t signature[RSA_3072_SIZE];
  uint32_t crc;
  uint8_t padding[16];
} SignatureBlock;

typedef struct {
  // NULL where there is none, or it is revoked.
  const void *digests[KEY_COUNT];
  bool may_revoke;
} TrustedKeys;

static uint32_t revocation_of(int index) { return BITS(EFUSE.RD_REPEAT_DATA1, .SECURE_BOOT_KEY_REVOKE0 = 1) << index; }

void ets_secure_boot_revoke_public_key_digest(int index) {
  if (index < 0 || index >= KEY_COUNT) return;
  burn_settings(&EFUSE.RD_REPEAT_DATA1.word - &EFUSE.RD_WR_DIS.word, revocation_of(index));
}

int ets_secure_boot_read_key_digests(TrustedKeys *keys) {
  int result = ETS_FAILED;
  *keys = (TrustedKeys){};
  for (uint32_t index = 0, block; index < KEY_COUNT; index++) {
    if (EFUSE.RD_REPEAT_DATA1.word & revocation_of(index) ||
        !ets_efuse_find_purpose(PURPOSE_BOOT_DIGEST0 + index, &block))
      continue;
    keys->digests[index] = (void *)ets_efuse_get_read_register_address(block);
    result = ETS_OK;
  }
  return result;
}

// Its index, or KEY_COUNT.
NOINLINE static int find_key(const TrustedKeys *keys, const RsaPublicKey *key) {
  uint32_t digest[SHA_256_SIZE / 4], trusted[SHA_256_SIZE / 4];
  sha256(key, sizeof *key, digest);
  int index = 0;
  for (; index < KEY_COUNT; index++) {
    if (!keys->digests[index]) continue;
    read_words(trusted, (unsigned *)keys->digests[index], COUNT_OF(trusted));
    if (!memcmp(digest, trusted, sizeof digest)) break;
  }
  return index;
}

NOINLINE static bool is_good_signature(const SignatureBlock *block, int number, const uint8_t *digest,
                                       const TrustedKeys *keys, uint8_t *verified_digest) {
  uint32_t crc = crc32_le(0, (const uint8_t *)block, offsetof(SignatureBlock, crc));
  int key = find_key(keys, &block->key);
  if (crc != block->crc) {
    ets_printf("Sig block %d invalid: Stored CRC 0x%08x calculated 0x%08x\n", number, block->crc, crc);
  } else if (memcmp(block->image_digest, digest, SHA_256_SIZE)) {
    ets_printf("Sig block %d invalid: Image digest does not match\n", number);
  } else if (key == KEY_COUNT) {
    ets_printf("Sig block %d signed with untrusted key\n", number);
  } else if (ets_rsa_pss_verify(&block->key, block->signature, digest, verified_digest)) {
    return true;
  } else {
    ets_printf("Sig block %d signature verification failed\n", number);
    if (!keys->may_revoke || !ets_efuse_secure_boot_aggressive_revoke_enabled()) return false;
    ets_secure_boot_revoke_public_key_digest(key);
    ets_printf("Aggressive revoke enabled. Revoked key block for purpose ETS_EFUSE_KEY_PURPOSE_SECURE_BOOT_DIGEST%d\n",
               key);
  }
  return false;
}

uint32_t ets_secure_boot_verify_signature(const SignatureBlock *blocks, const uint8_t *digest, const TrustedKeys *keys,
                                          uint8_t *verified_digest) {
  if (blocks->magic != SIGNATURE_MAGIC) {
    ets_printf(
        "No signature block magic byte found at signature sector (found 0x%02x not 0x%02x). Image not V2 signed?\n",
        blocks->magic, SIGNATURE_MAGIC);
  }
  ets_sha_enable();
  for (int number = 0; number < KEY_COUNT && blocks[number].magic == SIGNATURE_MAGIC; number++) {
    if (is_good_signature(&blocks[number], number, digest, keys, verified_digest)) return VERIFIED;
  }
  return NOT_VERIFIED;
}

// Up to the hash that ends it, or 0 if that is no bootloader.
NOINLINE static uint32_t size_of(const ImageHeader *image) {
  if (image->magic != IMAGE_MAGIC || image->segment_count > MAX_SEGMENTS) return 0;
  uint32_t size = sizeof *image;
  for (int index = 0; index < image->segment_count; index++) {
    uint32_t segment_size = ((const SegmentHeader *)((const uint8_t *)image + size))->size;
    size += sizeof(SegmentHeader) + segment_size;
    if (segment_size > LARGEST_BOOTLOADER || size > LARGEST_BOOTLOADER) return 0;
  }
  return (size | 15) + 1;
}

// Nothing can change the emulator's flash between this check and the loading, so the image is not staged in RAM.
uint32_t ets_secure_boot_verify_bootloader_with_keys(uint8_t *verified_hash, const TrustedKeys *keys) {
  const uint8_t *image = ets_loader_map_range(&(Mapping){}, IMAGE_OFFSET, LARGEST_BOOTLOADER + 2 * SECTOR_SIZE);
  uint32_t size = size_of((const ImageHeader *)image),
           signed_size = (size + SHA_256_SIZE + SECTOR_SIZE - 1) & -SECTOR_SIZE;
  uint8_t hash[SHA_256_SIZE], digest[SHA_256_SIZE];
  if (size == 0) return NOT_VERIFIED;
  ets_sha_enable();
  sha256(image, size, hash);
  if (memcmp(hash, image + size, SHA_256_SIZE))
    return ets_printf("SHA-256 simple hash comparison failed.\n"), NOT_VERIFIED;
  sha256(image, signed_size, digest);
  uint32_t result = ets_secure_boot_verify_signature((const SignatureBlock *)(image + signed_size), digest, keys, NULL);
  if (result == VERIFIED) memcpy(verified_hash, hash, SHA_256_SIZE);
  return result;
}

uint32_t ets_secure_boot_verify_stage_bootloader(uint8_t *verified_hash, bool may_revoke) {
  TrustedKeys keys;
  if (ets_secure_boot_read_key_digests(&keys) != ETS_OK) return NOT_VERIFIED;
  keys.may_revoke = may_revoke;
  ets_printf("Valid secure boot key blocks:");
  for (int index = 0; index < KEY_COUNT; index++) {
    if (keys.digests[index]) ets_printf(" %d", index);
  }
  ets_printf("\n");
  return ets_secure_boot_verify_bootloader_with_keys(verified_hash, &keys);
}
