#include "cache.h"

enum { BUS_SIZE = 0x400000, BUSES_PER_CACHE = 3, ENTRIES_PER_BUS = 64, NO_PAGE = 0xffff };
enum { NOT_ALIGNED = 2, WRONG_PAGE_SIZE, OUT_OF_RANGE };
// The last page that the DCache shows. A copy goes to PSRAM through it.
#define COPY_WINDOW 0x3ff70000u

// In the order of the MMU table.
const uint32_t ibus_baseaddrs[BUSES_PER_CACHE] = {0x40000000, 0x40400000, DROM_START};
const uint32_t dbus_baseaddrs[BUSES_PER_CACHE] = {0x3fc00000, 0x3f800000, 0x3f400000};

typedef typeof(MMU_TABLE.ENTRYn[0]) Entry;

void Cache_MMU_Init(void) {
  for (size_t index = 0; index < COUNT_OF(MMU_TABLE.ENTRYn); index++) WRITE(MMU_TABLE.ENTRYn[index], .INVALID = 1);
}

NOINLINE static Entry *entry_of(const uint32_t *buses, uint32_t address) {
  Entry *table = &MMU_TABLE.ENTRYn[buses == dbus_baseaddrs ? BUSES_PER_CACHE * ENTRIES_PER_BUS : 0];
  for (int bus = 0; bus < BUSES_PER_CACHE; bus++) {
    if (address - buses[bus] < BUS_SIZE) return &table[bus * ENTRIES_PER_BUS + (address - buses[bus]) / MMU_PAGE_SIZE];
  }
  return NULL;
}

NOINLINE static int check_pages(uint32_t address, uint32_t physical, uint32_t page_kilobytes) {
  if ((address | physical) & (page_kilobytes * 1024 - 1)) return NOT_ALIGNED;
  return page_kilobytes == MMU_PAGE_KILOBYTES ? 0 : WRONG_PAGE_SIZE;
}

NOINLINE static int map(const uint32_t *buses, uint32_t first_entry, uint32_t address, uint32_t pages,
                        uint32_t is_fixed) {
  for (uint32_t page = 0; page < pages; page++) {
    Entry *entry = entry_of(buses, address + page * MMU_PAGE_SIZE);
    if (!entry) return OUT_OF_RANGE;
    entry->word = first_entry + (is_fixed ? 0 : page);
  }
  return 0;
}

int Cache_Ibus_MMU_Set(uint32_t memory, uint32_t address, uint32_t physical, uint32_t page_kilobytes, uint32_t pages,
                       uint32_t is_fixed) {
  return check_pages(address, physical, page_kilobytes)
             ?: map(ibus_baseaddrs, memory | physical / MMU_PAGE_SIZE, address, pages, is_fixed);
}

int Cache_Dbus_MMU_Set(uint32_t memory, uint32_t address, uint32_t physical, uint32_t page_kilobytes, uint32_t pages,
                       uint32_t is_fixed) {
  return check_pages(address, physical, page_kilobytes)
             ?: map(dbus_baseaddrs, memory | physical / MMU_PAGE_SIZE, address, pages, is_fixed);
}

static bool is_flash(Entry *entry) { return entry->FLASH && !entry->INVALID; }

// Page 0 counts once however often it is mapped, and even if it is not mapped at all. SDKs allow for that.
uint32_t Cache_Count_Flash_Pages(uint32_t bus, uint32_t *mappings_of_page0) {
  uint32_t count = *mappings_of_page0 == 0;
  for (int index = 0; index < ENTRIES_PER_BUS; index++) {
    Entry *entry = &MMU_TABLE.ENTRYn[bus * ENTRIES_PER_BUS + index];
    if (is_flash(entry)) ++*(entry->PAGE ? &count : mappings_of_page0);
  }
  return count;
}

// Returns the next free page of PSRAM.
uint32_t Cache_Flash_To_SPIRAM_Copy(uint32_t bus, uint32_t bus_start, uint32_t free_page, uint32_t *copy_of_page0) {
  Entry *window = entry_of(dbus_baseaddrs, COPY_WINDOW);
  uint32_t window_before = window->word;
  Cache_WriteBack_All();
  for (int index = 0; index < ENTRIES_PER_BUS; index++) {
    Entry *entry = &MMU_TABLE.ENTRYn[bus * ENTRIES_PER_BUS + index];
    if (!is_flash(entry)) continue;
    bool is_page0 = entry->PAGE == 0;
    if (is_page0 && *copy_of_page0 != NO_PAGE) {
      WRITE(*entry, .PSRAM = 1, .PAGE = *copy_of_page0);
      continue;
    }
    WRITE(*window, .PSRAM = 1, .PAGE = free_page);
    Cache_Invalidate_Addr(COPY_WINDOW, MMU_PAGE_SIZE);
    memcpy((void *)COPY_WINDOW, (void *)(bus_start + index * MMU_PAGE_SIZE), MMU_PAGE_SIZE);
    Cache_WriteBack_Addr(COPY_WINDOW, MMU_PAGE_SIZE);
    WRITE(*entry, .PSRAM = 1, .PAGE = free_page++);
    // One too far, as on a chip.
    if (is_page0) *copy_of_page0 = free_page;
  }
  window->word = window_before;
  Cache_Invalidate_Addr(COPY_WINDOW, MMU_PAGE_SIZE);
  return free_page;
}
