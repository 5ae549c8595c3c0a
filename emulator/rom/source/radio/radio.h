#pragma once
#include "rom.h"

// The slots of g_phyFuns that the ROM itself calls through, because PHY libraries replace them.
typedef struct {
  void *before_gains[59];
  int (*txbbgain_to_index)(int code);
  int (*index_to_txbbgain)(int index);
  void *before_detector[5];
  void (*get_fm_sar_dout)(int16_t *signal, int16_t *reference);
} PhyFunctions;

extern PhyFunctions *g_phyFuns;

int rom_get_data_sat(int value, int high, int low);
int rom_linear_to_db(int value, uint8_t fraction_bits);
uint8_t rom_i2c_readReg(uint8_t block, uint8_t host, uint8_t address);
