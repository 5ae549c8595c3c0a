// Writes through the XTS-AES block, whose key is in the eFuses.
#include "crypto.h"
#include "flash.h"

enum { DESTINATION_FLASH, STATE_ENCRYPTED = 2, STATE_RELEASED, SMALLEST_LINE = 16 };

#define MANUAL_ENCRYPTION SYSTEM.EXTERNAL_DEVICE_ENCRYPT_DECRYPT_CONTROL

void SPI_Write_Encrypt_Enable(void) {
  MANUAL_ENCRYPTION.word |=
      BITS(MANUAL_ENCRYPTION, .ENABLE_SPI_MANUAL_ENCRYPT = 1, .ENABLE_DOWNLOAD_MANUAL_ENCRYPT = 1);
  ets_aes_enable();
}

void SPI_Write_Encrypt_Disable(void) { MANUAL_ENCRYPTION.ENABLE_SPI_MANUAL_ENCRYPT = 0; }

NOINLINE static int write_line(uint32_t address, const uint32_t *data, uint32_t size) {
  XTS_AES.LINESIZE.word = size / (2 * SMALLEST_LINE);
  XTS_AES.PHYSICAL_ADDRESS.word = address;
  write_words(&XTS_AES.PLAIN_n[address % sizeof XTS_AES.PLAIN_n / 4].word, data, size / 4);
  XTS_AES.TRIGGER.word = 1;
  while (XTS_AES.STATE.word != STATE_ENCRYPTED) {}
  XTS_AES.RELEASE.word = 1;
  while (XTS_AES.STATE.word != STATE_RELEASED) {}
  // SPI1 sends the ciphertext in place of these.
  int result = SPIWrite(address, data, size);
  XTS_AES.DESTROY.word = 1;
  return result;
}

int SPI_Encrypt_Write_Dest(uint32_t destination, uint32_t address, const uint32_t *data, uint32_t size) {
  if ((address | size) % SMALLEST_LINE) return FLASH_ERROR;
  SPI_Write_Encrypt_Enable();
  XTS_AES.DESTINATION.word = destination;
  int result = SPIUnlock();
  for (uint32_t line; size > 0 && result == FLASH_OK; address += line, data += line / 4, size -= line) {
    line = address % (2 * SMALLEST_LINE) || size == SMALLEST_LINE ? SMALLEST_LINE : 2 * SMALLEST_LINE;
    result = write_line(address, data, line);
  }
  SPI_Write_Encrypt_Disable();
  return result;
}

int SPI_Encrypt_Write(uint32_t address, const uint32_t *data, uint32_t size) {
  return SPI_Encrypt_Write_Dest(DESTINATION_FLASH, address, data, size);
}
