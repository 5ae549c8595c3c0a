// Where the caches keep their tags and lines.
#include "cache.h"

enum { WAYS = 4, BANK_COUNT = 4, BANK_SIZE = 0x2000, BUS_SIZE = 0x400000, TAG_BLOCK_SIZE = 0x200 };
enum { ICACHE_TAGS = 0x61802000, DCACHE_TAGS = 0x61803000 };

const uint32_t cache_memory_baseaddrs[BANK_COUNT] = {0x3ffb0000, 0x3ffb2000, 0x3ffb4000, 0x3ffb6000};
extern const uint32_t ibus_baseaddrs[], dbus_baseaddrs[];

// The lines, one in each way, that an address may be in.
typedef struct {
  CacheMode mode;
  uint32_t filter_address, offset_in_way, tag_addresses[WAYS], memory_offsets[WAYS];
} Set;

// Shows `visit` the set of one address, or every set if that is 0.
void Cache_Travel_Tag_Memory(CacheMode *mode, uint32_t filter_address, void (*visit)(Set *)) {
  if (filter_address) mode->is_icache = Cache_Address_Through_ICache(filter_address);
  Cache_Get_Mode(mode);
  uint32_t autoload = mode->is_icache ? Cache_Suspend_ICache() : Cache_Suspend_DCache();
  // Each way is in two halves, whose tags and lines are kept apart.
  uint32_t way_size = mode->size / WAYS, half = way_size / 2, line = mode->line_size;
  for (uint32_t offset = filter_address % way_size; offset < way_size; offset += filter_address ? way_size : line) {
    Set set = {*mode, filter_address, offset};
    for (int way = 0; way < WAYS; way++) {
      uint32_t block = offset / half * WAYS + way, index = offset % half / line;
      set.tag_addresses[way] = (mode->is_icache ? ICACHE_TAGS : DCACHE_TAGS) + block * TAG_BLOCK_SIZE + index * 4;
      set.memory_offsets[way] = block * half + index * line;
    }
    visit(&set);
  }
  (mode->is_icache ? Cache_Resume_ICache : Cache_Resume_DCache)(autoload);
}

uint32_t Cache_Get_Virtual_Addr(const CacheMode *mode, uint32_t tag, uint32_t offset_in_way) {
  uint32_t linear = tag * (mode->size / mode->ways) | offset_in_way;
  return (mode->is_icache ? ibus_baseaddrs : dbus_baseaddrs)[linear / BUS_SIZE % 4] + linear % BUS_SIZE;
}

// 0 if no bank has that use.
uint32_t Cache_Get_Memory_BaseAddr(uint32_t is_icache, uint32_t is_high) {
  uint32_t use = (is_icache ? 1 : 4) << (is_high != 0);
  for (int bank = 0; bank < BANK_COUNT; bank++) {
    bool is_lent = SENSITIVE.PMS_OCCUPY_1.word >> bank & 1;
    if (is_lent && (SENSITIVE.PMS_PRO_CACHE_1.word >> 4 * bank & 15) == use) return cache_memory_baseaddrs[bank];
  }
  return 0;
}

uint32_t Cache_Get_Memory_Addr(const CacheMode *mode, uint32_t memory_offset, uint32_t offset_in_way) {
  uint32_t bank = Cache_Get_Memory_BaseAddr(mode->is_icache, memory_offset >= BANK_SIZE);
  return bank + memory_offset % BANK_SIZE + offset_in_way % mode->line_size;
}

// Borrows the bank back for the one read.
uint32_t Cache_Get_Memory_value(uint32_t address) {
  uint32_t lent = SENSITIVE.PMS_OCCUPY_1.word;
  SENSITIVE.PMS_OCCUPY_1.word = lent & ~(1 << address / BANK_SIZE % BANK_COUNT);
  uint32_t value = *(volatile uint32_t *)address;
  SENSITIVE.PMS_OCCUPY_1.word = lent;
  return value;
}
