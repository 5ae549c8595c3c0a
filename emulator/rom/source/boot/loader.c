// The first-stage loader: brings the image at 0x1000 in flash into RAM. It reads through the cache, which decrypts.
#include "loader.h"
#include "cache.h"
#include "efuse.h"
#include "flash.h"
#include "sha.h"
#include "system.h"

enum { CHIP_ID = 2 };
enum { LARGEST_MAPPING = 0x100000 };
// The loader's stack and the ROM's variables.
enum { RESERVED_START = 0x3fffe160, RESERVED_END = 0x3fffff98 };

typedef struct {
  Mapping mapping;
  uint32_t offset, checksum;
  ShaContext sha;
} Reader;

const void *ets_loader_map_range(Mapping *mapping, uint32_t offset, uint32_t size) {
  if (offset < mapping->start || offset + size > mapping->start + mapping->size) {
    mapping->start = offset & -MMU_PAGE_SIZE;
    mapping->size = (offset + size - mapping->start + MMU_PAGE_SIZE - 1) & -MMU_PAGE_SIZE;
    if (mapping->size > LARGEST_MAPPING) {
      ets_printf("ets_loader.c 66 \n");
      halt();
    }
    uint32_t autoload = Cache_Suspend_ICache();
    Cache_Invalidate_ICache_All();
    Cache_Ibus_MMU_Set(MMU_FLASH, DROM_START, mapping->start, MMU_PAGE_KILOBYTES, mapping->size / MMU_PAGE_SIZE, false);
    Cache_Resume_ICache(autoload);
  }
  return (void *)(DROM_START + offset - mapping->start);
}

static const void *peek(Reader *reader, uint32_t size) {
  return ets_loader_map_range(&reader->mapping, reader->offset, size);
}

// The hash is of what arrived, so it also notices memory that is not there.
NOINLINE static void read(Reader *reader, void *to, uint32_t size) {
  memcpy(to, peek(reader, size), size);
  ets_sha_update(&reader->sha, to, size, false);
  reader->offset += size;
}

static uint32_t divider_of(const ImageHeader *header) {
  return header->speed == 15 ? 1 : header->speed < 3 ? header->speed + 2 : 0;
}

void ets_config_flash_by_image_hdr(const ImageHeader *header, const FlashPads *given, bool is_legacy) {
  static const char MODE_NAMES[][8] = {"QIO",     "QOUT",    "DIO",  "DOUT",    "FAST_RD", "SLOW_RD",
                                       "OPI_STR", "OPI_DTR", "OOUT", "OIO_STR", "OIO_DTR"};
  const uint8_t *strengths = given->drive_strengths;
  uint32_t pads = ets_efuse_get_spiconfig(), wp_pad = ets_efuse_get_wp_pad();
  ReadMode mode = header->read_mode;
  if (wp_pad == NO_PAD) wp_pad = given->wp_pad;
  ets_printf("SPIWP:0x%02x\n", given->wp_pad);
  if (strengths[0] | strengths[1] | strengths[2]) {
    ets_printf("clk_drv:0x%02x,q_drv:0x%02x,d_drv:0x%02x,", strengths[0] & 15, strengths[0] >> 4, strengths[1] & 15);
    ets_printf("cs0_drv:0x%02x,hd_drv:0x%02x,wp_drv:0x%02x\n", strengths[1] >> 4, strengths[2] & 15, strengths[2] >> 4);
    SetSpiDrvs(wp_pad, pads, strengths);
  }
  if (ets_efuse_flash_opi_mode()) {
    ets_printf("For OPI Flash, Use Default Flash Boot Mode\n");
    mode = MODE_SLOW;
  }
  if (mode <= MODE_QOUT) SelectSpiQIO(wp_pad, pads);
  SPIClkConfig(divider_of(header), 0);
  SPIClkConfig(divider_of(header), 1);
  SPIReadModeCnfig(mode, is_legacy);
  ets_printf("mode:%s, clock div:%d\n", MODE_NAMES[mode], divider_of(header));
}

bool is_valid_header(const ImageHeader *header) {
  return header->magic == IMAGE_MAGIC && divider_of(header) && header->read_mode <= MODE_OIO_DTR;
}

// A flash chip may be slow to start, so this never gives up. The watchdogs end it.
NOINLINE static void await_header(Reader *reader, ImageHeader *header) {
  for (;;) {
    wake_flash();
    if (ets_efuse_force_send_resume()) esp_rom_spi_flash_send_resume();
    reader->mapping.size = 0;
    memcpy(header, peek(reader, sizeof *header), sizeof *header);
    if (is_valid_header(header)) return;
    ets_printf("invalid header: 0x%08x\n", *(uint32_t *)header);
  }
}

NOINLINE static bool load_segment(Reader *reader) {
  SegmentHeader segment;
  read(reader, &segment, sizeof segment);
  uint32_t end = segment.address + segment.size;
  ets_printf("load:0x%08x,len:0x%x\n", segment.address, segment.size);
  if ((segment.address | segment.size) % 4 || end < segment.address)
    return ets_printf("Invalid image block, can't boot.\n"), false;
  if (segment.address < RESERVED_END && end > RESERVED_START) {
    ets_printf("region 0x%08x-0x%08x overlaps 0x%08x-0x%08x, can't load\n", segment.address, end, RESERVED_START,
               RESERVED_END);
    return false;
  }
  const uint32_t *words = peek(reader, segment.size);
  uint32_t checksum = reader->checksum;
  for (const uint32_t *last = words + segment.size / 4; words < last; words++) checksum ^= *words;
  reader->checksum = checksum;
  read(reader, (void *)segment.address, segment.size);
  return true;
}

// It is the last byte of the padding to 16 bytes.
NOINLINE static bool has_right_checksum(Reader *reader) {
  uint8_t padding[16];
  uint32_t size = 16 - reader->offset % 16, checksum = fold_checksum(reader->checksum);
  read(reader, padding, size);
  if (checksum == padding[size - 1]) return true;
  ets_printf("Checksum failure. Calculated 0x%02x stored 0x%02x\n", checksum, padding[size - 1]);
  return false;
}

NOINLINE static void print_digest(const char *label, const uint8_t *digest) {
  ets_printf("%s: ", label);
  for (int index = 0; index < SHA_256_SIZE; index++) ets_printf("%02x", digest[index]);
  ets_printf("\n");
}

NOINLINE static void compare_hash(Reader *reader) {
  uint8_t digest[SHA_256_SIZE];
  ets_sha_finish(&reader->sha, digest);
  const uint8_t *stored = peek(reader, SHA_256_SIZE);
  if (!memcmp(digest, stored, SHA_256_SIZE)) return;
  ets_printf("SHA-256 comparison failed:\n");
  print_digest("Calculated", digest);
  print_digest("Expected", stored);
  ets_printf("Attempting to boot anyway...\n");
}

NOINLINE static bool is_for_this_chip(const ImageHeader *header) {
  if (header->chip_id != CHIP_ID)
    ets_printf("Invalid chip id. Expected %d read %d. Bootloader for wrong chip?\n", CHIP_ID, header->chip_id);
  else if (header->segment_count > MAX_SEGMENTS)
    ets_printf("Invalid image block count: %d (max %d)\n", header->segment_count, MAX_SEGMENTS);
  else return true;
  return false;
}

NOINLINE static bool is_signed(Reader *reader) {
  uint8_t hash[SHA_256_SIZE];
  bool is_verified = ets_secure_boot_verify_stage_bootloader(hash, true) == VERIFIED;
  ets_printf("secure boot verification %s\n", is_verified ? "succeeded" : "failed");
  reader->mapping.size = 0;
  return is_verified;
}

int ets_run_flash_bootloader(void) {
  Reader reader = {.offset = IMAGE_OFFSET, .checksum = CHECKSUM_SEED};
  ImageHeader header;
  ets_delay_us(ets_efuse_get_flash_delay_us());
  await_header(&reader, &header);
  if (!is_for_this_chip(&header)) return ETS_FAILED;
  esp_rom_spi_flash_update_id();
  ets_config_flash_by_image_hdr(&header, &header.pads, false);
  if (ets_efuse_secure_boot_enabled() && !is_signed(&reader)) return ETS_FAILED;

  ets_sha_enable();
  ets_sha_init(&reader.sha, SHA_256);
  read(&reader, &header, sizeof header);
  for (int index = 0; index < header.segment_count; index++) {
    if (!load_segment(&reader)) return ETS_FAILED;
  }
  if (!has_right_checksum(&reader)) return ETS_FAILED;
  compare_hash(&reader);
  ets_printf("entry 0x%08x\n", header.entry);
  ets_set_user_start(header.entry);
  return ETS_OK;
}
