#pragma once
#include "rom.h"

enum { IMAGE_OFFSET = 0x1000, IMAGE_MAGIC = 0xe9, MAX_SEGMENTS = 16, CHECKSUM_SEED = 0xef };
// Whole words, which a glitch is unlikely to turn into each other.
enum { VERIFIED = 0x3a5a5aa5, NOT_VERIFIED = 0x7533885e };

typedef struct {
  uint8_t wp_pad, drive_strengths[3];
} FlashPads;

typedef struct {
  uint8_t magic, segment_count, read_mode, speed : 4, flash_size : 4;
  uint32_t entry;
  FlashPads pads;
  uint16_t chip_id;
  uint8_t unused[10];
} ImageHeader;

// The part of flash that DROM_START shows.
typedef struct {
  uint32_t start, size;
} Mapping;

typedef struct {
  uint32_t address, size;
} SegmentHeader;

// An image's checksum byte, from the XOR of its words.
static inline uint8_t fold_checksum(uint32_t word) { return word ^ word >> 8 ^ word >> 16 ^ word >> 24; }

const void *ets_loader_map_range(Mapping *mapping, uint32_t offset, uint32_t size);
bool is_valid_header(const ImageHeader *header);
void ets_config_flash_by_image_hdr(const ImageHeader *header, const FlashPads *given, bool is_legacy);
void ets_set_user_start(uint32_t address);
void report_exception(const uint32_t *frame);
uint32_t ets_secure_boot_verify_stage_bootloader(uint8_t *verified_hash, bool may_revoke);

// These two load the bootloader and give its entry. They print what is wrong with it if they return anything but 0.
int ets_run_flash_bootloader(void);
int ets_unpack_flash_code_legacy(uint32_t offset, uint32_t *entry);
