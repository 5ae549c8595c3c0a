#pragma once
#include "driver.h"

typedef void (*TransferCallback)(uint8_t endpoint, int result, void *context);

typedef struct {
  uint8_t *data;
  uint32_t remaining, done;
  TransferCallback callback;
  void *context;
  uint8_t endpoint, flags;
  bool is_busy;
} Transfer;

// SDKs clear this when they take the port over from the bootloader.
extern struct Device {
  const DeviceSettings *settings;
  // The control transfer: the next of its data, and how much of that is still to come.
  Setup setup;
  uint8_t *data;
  int32_t remaining;
  bool owes_empty_packet, is_enabled;
  uint8_t configuration, answer[2];
  Transfer transfers[4];
} rom_usb_dev;
