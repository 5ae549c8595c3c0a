// The two caches have the same registers, so each routine is written once, for either.
#include "cache.h"

enum { BUS_SIZE = 0x400000, INVALID_ARGUMENT = 1, STATE_IDLE = 1 };
enum { BANK_UNUSED, BANK_ICACHE_LOW = 1, BANK_DCACHE_LOW = 4 };

// The ICache's registers go by the names of the DCache's.
typedef typeof(EXTMEM) Cache;
#define DCACHE (&EXTMEM)
#define ICACHE ((Cache *)&EXTMEM.PRO_ICACHE_CTRL)
#define CONTROL(...) BITS(EXTMEM.PRO_DCACHE_CTRL, __VA_ARGS__)

typedef struct {
  uint8_t order, trigger, is_enabled[2];
  struct {
    uint32_t address, size;
  } sections[2];
} AutoloadConfig;

typedef struct {
  uint32_t address;
  uint16_t size, group;
} LockConfig;

uint32_t Cache_Address_Through_ICache(uint32_t address) {
  return (address >= 0x40080000 && address < 0x40800000) || (address >= DROM_START && address < DROM_START + BUS_SIZE);
}

uint32_t Cache_Address_Through_DCache(uint32_t address) { return address >= 0x3f500000 && address < 0x3ff80000; }

static uint32_t line_size(Cache *cache) { return 16 << cache->PRO_DCACHE_CTRL.BLOCKSIZE_MODE; }

void Cache_Get_Mode(CacheMode *mode) {
  Cache *cache = mode->is_icache ? ICACHE : DCACHE;
  mode->size = 8192 << cache->PRO_DCACHE_CTRL.SETSIZE_MODE;
  mode->line_size = line_size(cache);
  mode->ways = 4;
}

NOINLINE static void set_mode(Cache *cache, uint32_t is_large, uint32_t has_long_lines) {
  cache->PRO_DCACHE_CTRL.SETSIZE_MODE = is_large != 0;
  cache->PRO_DCACHE_CTRL.BLOCKSIZE_MODE = has_long_lines != 0;
}

// The bit that reports an operation done is the one above the bit that asks for it. Address 0 means every line.
NOINLINE static void operate(Cache *cache, uint32_t request, uint32_t address, uint32_t lines) {
  cache->PRO_DCACHE_MEM_SYNC0.word = address;
  cache->PRO_DCACHE_MEM_SYNC1.MEMSYNC_SIZE = lines;
  cache->PRO_DCACHE_CTRL.word |= request;
  while (!(cache->PRO_DCACHE_CTRL.word & request << 1)) {}
}

#define INVALIDATE CONTROL(.INVALIDATE_ENA = 1)
#define WRITE_BACK CONTROL(.FLUSH_ENA = 1)
#define CLEAN CONTROL(.CLEAN_ENA = 1)
#define LOCK CONTROL(.LOCK_ENA = 1)
#define UNLOCK CONTROL(.UNLOCK_ENA = 1)

NOINLINE static int operate_on_range(uint32_t request, uint32_t address, uint32_t size) {
  uint32_t last = address + size - 1;
  bool is_data = Cache_Address_Through_DCache(address) && Cache_Address_Through_DCache(last);
  bool is_code = Cache_Address_Through_ICache(address) && Cache_Address_Through_ICache(last);
  if (!is_data && (!is_code || request & (WRITE_BACK | CLEAN))) return INVALID_ARGUMENT;
  Cache *cache = is_data ? DCACHE : ICACHE;
  uint32_t line = line_size(cache);
  // One operation stays within a bus.
  for (address &= -line; address <= last; address = (address | (BUS_SIZE - 1)) + 1)
    operate(cache, request, address, (min(last, address | (BUS_SIZE - 1)) - address) / line + 1);
  return 0;
}

int Cache_Invalidate_Addr(uint32_t address, uint32_t size) { return operate_on_range(INVALIDATE, address, size); }
int Cache_WriteBack_Addr(uint32_t address, uint32_t size) { return operate_on_range(WRITE_BACK, address, size); }
int Cache_Clean_Addr(uint32_t address, uint32_t size) { return operate_on_range(CLEAN, address, size); }
int Cache_Lock_Addr(uint32_t address, uint32_t size) { return operate_on_range(LOCK, address, size); }
int Cache_Unlock_Addr(uint32_t address, uint32_t size) { return operate_on_range(UNLOCK, address, size); }

void Cache_WriteBack_Items(uint32_t address, uint32_t lines) { operate(DCACHE, WRITE_BACK, address, lines); }
void Cache_Clean_Items(uint32_t address, uint32_t lines) { operate(DCACHE, CLEAN, address, lines); }
void Cache_WriteBack_All(void) { operate(DCACHE, WRITE_BACK, 0, 1); }
void Cache_Clean_All(void) { operate(DCACHE, CLEAN, 0, 1); }

// Returns whether it was on.
NOINLINE static uint32_t stop_autoload(Cache *cache) {
  uint32_t was_on = cache->PRO_DCACHE_CTRL.AUTOLOAD_ENA;
  cache->PRO_DCACHE_CTRL.AUTOLOAD_ENA = 0;
  while (!cache->PRO_DCACHE_CTRL.AUTOLOAD_DONE) {}
  return was_on;
}

NOINLINE static void resume_autoload(Cache *cache, uint32_t was_on) {
  if (was_on) cache->PRO_DCACHE_CTRL.AUTOLOAD_ENA = 1;
}

NOINLINE static void configure_autoload(Cache *cache, const AutoloadConfig *config) {
  cache->PRO_DCACHE_CTRL.AUTOLOAD_ENA = 0;
  cache->PRO_DCACHE_AUTOLOAD_SECTION0_ADDR.word = config->sections[0].address;
  cache->PRO_DCACHE_AUTOLOAD_SECTION0_SIZE.word = config->sections[0].size;
  cache->PRO_DCACHE_AUTOLOAD_SECTION1_ADDR.word = config->sections[1].address;
  cache->PRO_DCACHE_AUTOLOAD_SECTION1_SIZE.word = config->sections[1].size;
  auto settings = &cache->PRO_DCACHE_AUTOLOAD_CFG;
  settings->PRO_DCACHE_AUTOLOAD_ORDER = config->order;
  settings->PRO_DCACHE_AUTOLOAD_RQST = config->trigger;
  settings->PRO_DCACHE_AUTOLOAD_SCT0_ENA = config->is_enabled[0] != 0;
  settings->PRO_DCACHE_AUTOLOAD_SCT1_ENA = config->is_enabled[1] != 0;
}

NOINLINE static uint32_t start_preload(Cache *cache, uint32_t address, uint32_t size, uint32_t is_downwards) {
  uint32_t autoload = stop_autoload(cache);
  cache->PRO_DCACHE_PRELOAD_ADDR.word = address;
  cache->PRO_DCACHE_PRELOAD_SIZE.PRELOAD_ORDER = is_downwards != 0;
  cache->PRO_DCACHE_PRELOAD_SIZE.PRELOAD_SIZE = size / line_size(cache);
  cache->PRO_DCACHE_CTRL.PRELOAD_ENA = 1;
  return autoload;
}

NOINLINE static void set_prelock(Cache *cache, uint32_t group, const LockConfig *config) {
  if (config) {
    cache->PRO_DCACHE_LOCKn_ADDR[group != 0].word = config->address;
    cache->PRO_DCACHE_LOCKn_SIZE[group != 0].word = config->size;
  }
  if (group) cache->PRO_DCACHE_CTRL.LOCK1_EN = config != NULL;
  else cache->PRO_DCACHE_CTRL.LOCK0_EN = config != NULL;
}

NOINLINE static uint32_t stop(Cache *cache, bool forgets_lines) {
  cache->PRO_DCACHE_CTRL.ENABLE = 0;
  uint32_t autoload = stop_autoload(cache);
  while (!cache->PRO_DCACHE_CTRL.PRELOAD_DONE) {}
  if (forgets_lines) operate(cache, INVALIDATE, 0, 1);
  auto state = &EXTMEM.PRO_CACHE_STATE;
  while ((cache == DCACHE ? state->PRO_DCACHE_STATE : state->PRO_ICACHE_STATE) != STATE_IDLE) {}
  return autoload;
}

NOINLINE static void start(Cache *cache, uint32_t autoload) {
  cache->PRO_DCACHE_CTRL.ENABLE = 1;
  if (autoload) cache->PRO_DCACHE_CTRL.AUTOLOAD_ENA = 1;
}

#define ROUTINES_OF(Name, cache)                                                                                  \
  uint32_t Cache_Get_##Name##_Line_Size(void) { return line_size(cache); }                                        \
  void Cache_Set_##Name##_Mode(uint32_t size, uint32_t, uint32_t line) { set_mode(cache, size, line); }           \
  void Cache_Invalidate_##Name##_Items(uint32_t at, uint32_t lines) { operate(cache, INVALIDATE, at, lines); }    \
  void Cache_Invalidate_##Name##_All(void) { operate(cache, INVALIDATE, 0, 1); }                                  \
  void Cache_Lock_##Name##_Items(uint32_t at, uint32_t lines) { operate(cache, LOCK, at, lines); }                \
  void Cache_Unlock_##Name##_Items(uint32_t at, uint32_t lines) { operate(cache, UNLOCK, at, lines); }            \
  void Cache_Config_##Name##_Autoload(const AutoloadConfig *config) { configure_autoload(cache, config); }        \
  void Cache_Enable_##Name##_Autoload(void) { resume_autoload(cache, true); }                                     \
  void Cache_Disable_##Name##_Autoload(void) { stop_autoload(cache); }                                            \
  uint32_t Cache_Suspend_##Name##_Autoload(void) { return stop_autoload(cache); }                                 \
  void Cache_Resume_##Name##_Autoload(uint32_t autoload) { resume_autoload(cache, autoload); }                    \
  uint32_t Cache_Start_##Name##_Preload(uint32_t at, uint32_t size, uint32_t order) {                             \
    return start_preload(cache, at, size, order);                                                                 \
  }                                                                                                               \
  uint32_t Cache_##Name##_Preload_Done(void) { return cache->PRO_DCACHE_CTRL.word & CONTROL(.PRELOAD_DONE = 1); } \
  void Cache_End_##Name##_Preload(uint32_t autoload) { resume_autoload(cache, autoload); }                        \
  void Cache_Enable_##Name##_PreLock(const LockConfig *config) { set_prelock(cache, config->group, config); }     \
  void Cache_Disable_##Name##_PreLock(uint16_t group) { set_prelock(cache, group, NULL); }                        \
  uint32_t Cache_Disable_##Name(void) { return stop(cache, true); }                                               \
  uint32_t Cache_Suspend_##Name(void) { return stop(cache, false); }                                              \
  void Cache_Enable_##Name(uint32_t autoload) { start(cache, autoload); }                                         \
  void Cache_Resume_##Name(uint32_t autoload) { start(cache, autoload); }

ROUTINES_OF(ICache, ICACHE)
ROUTINES_OF(DCache, DCACHE)

void Cache_Mask_All(void) { EXTMEM.PRO_ICACHE_CTRL1.MASK_BUSn = EXTMEM.PRO_DCACHE_CTRL1.MASK_BUSn = 7; }
void Cache_UnMask_Drom0(void) { EXTMEM.PRO_ICACHE_CTRL1.MASK_BUS2 = 0; }

void Cache_Allocate_SRAM(uint32_t bank0, uint32_t bank1, uint32_t bank2, uint32_t bank3) {
  SENSITIVE.PMS_PRO_CACHE_1.word = bank0 | bank1 << 4 | bank2 << 8 | bank3 << 12;
  SENSITIVE.PMS_OCCUPY_1.word = !!bank0 | !!bank1 << 1 | !!bank2 << 2 | !!bank3 << 3;
}

void Cache_Set_Default_Mode(void) {
  EXTMEM.CACHE_DBG_INT_CLR.word = -1;
  EXTMEM.PRO_CACHE_WRAP_AROUND_CTRL.word = 0;
  Cache_Allocate_SRAM(BANK_ICACHE_LOW, BANK_UNUSED, BANK_UNUSED, BANK_UNUSED);
  set_mode(ICACHE, false, false);
  Cache_Invalidate_ICache_All();
}

// Spelled as firmware links it.
void Cache_Enable_Defalut_DCache_Mode(void) {
  Cache_Allocate_SRAM(BANK_ICACHE_LOW, BANK_DCACHE_LOW, BANK_UNUSED, BANK_UNUSED);
  set_mode(DCACHE, false, false);
  Cache_Invalidate_DCache_All();
  start(DCACHE, false);
}
