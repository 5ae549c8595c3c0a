#pragma once
#include "rom.h"

enum { MMU_PAGE_SIZE = 0x10000, MMU_PAGE_KILOBYTES = 64 };
#define MMU_FLASH BITS(MMU_TABLE.ENTRYn[0], .FLASH = 1)
#define DROM_START 0x3f000000u

typedef struct {
  uint32_t size;
  uint16_t line_size;
  uint8_t ways, is_icache;
} CacheMode;

uint32_t Cache_Address_Through_ICache(uint32_t address);
void Cache_MMU_Init(void);
int Cache_Ibus_MMU_Set(uint32_t memory, uint32_t address, uint32_t physical, uint32_t page_kilobytes, uint32_t pages,
                       uint32_t is_fixed);
void Cache_Set_Default_Mode(void);
void Cache_Get_Mode(CacheMode *mode);
void Cache_Mask_All(void);
void Cache_UnMask_Drom0(void);
void Cache_Invalidate_ICache_All(void);
void Cache_WriteBack_All(void);
int Cache_Invalidate_Addr(uint32_t address, uint32_t size);
int Cache_WriteBack_Addr(uint32_t address, uint32_t size);
uint32_t Cache_Suspend_ICache(void);
uint32_t Cache_Suspend_DCache(void);
void Cache_Resume_ICache(uint32_t autoload);
void Cache_Resume_DCache(uint32_t autoload);
