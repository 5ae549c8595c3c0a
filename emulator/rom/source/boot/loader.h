#pragma once
#include "rom.h"

// Loads the bootloader from flash and gives its entry. Says what is wrong with it if it returns anything but 0.
int ets_run_flash_bootloader(void);
void ets_set_user_start(uint32_t address);
void report_exception(const uint32_t *frame);
