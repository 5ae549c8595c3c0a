// The loader that GPIO0 low and GPIO46 high select. It reads through SPI1, and checks only the checksum.
#include "flash.h"
#include "loader.h"
#include "system.h"

int ets_unpack_flash_code_legacy(uint32_t offset, uint32_t *entry) {
  ImageHeader header;
  uint32_t checksum = CHECKSUM_SEED, last_word;
  for (;;) {
    wake_flash();
    SPIRead(offset, (uint32_t *)&header, sizeof header);
    if (is_valid_header(&header)) break;
    ets_printf("invalid header: 0x%06x\n", *(uint32_t *)&header & 0xffffff);
  }
  esp_rom_spi_flash_update_id();
  ets_config_flash_by_image_hdr(&header, &header.pads, true);
  offset += sizeof header;
  for (int index = 0; index < header.segment_count; index++) {
    SegmentHeader segment;
    SPIRead(offset, &segment.address, sizeof segment);
    ets_printf("load:0x%08x,len:%d\n", segment.address, segment.size);
    uint32_t *words = (uint32_t *)segment.address;
    if (SPIRead(offset + sizeof segment, words, segment.size)) return ETS_FAILED;
    for (uint32_t word = 0; word < segment.size / 4; word++) checksum ^= words[word];
    offset += sizeof segment + segment.size;
  }
  SPIRead((offset | 15) - 3, &last_word, sizeof last_word);
  if (fold_checksum(checksum) != last_word >> 24) {
    ets_printf("csum err:0x%02x!=0x%02x\n", fold_checksum(checksum), last_word >> 24);
    return ETS_FAILED;
  }
  ets_printf("entry 0x%08x\n", header.entry);
  *entry = header.entry;
  return ETS_OK;
}
