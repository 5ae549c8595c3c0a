import { nameOfValue } from '../field-text';
import { AES } from '../registers/aes';
import { CRYPTO_DMA } from '../registers/crypto-dma';
import { DS } from '../registers/ds';
import { HMAC } from '../registers/hmac';
import { RSA } from '../registers/rsa';
import { XTS_AES } from '../registers/xts-aes';
import { read, type ChipReading } from './reading';
import { sentence } from './words';

export function summariseAes(chip: ChipReading): string {
  const { MODE, BLOCK_MODE } = AES.registers;
  const { KEY_LENGTH, DECRYPT } = read(chip, AES, 'MODE');
  const chaining = nameOfValue(BLOCK_MODE.fields.BLOCK_MODE, read(chip, AES, 'BLOCK_MODE').BLOCK_MODE);
  return sentence([
    nameOfValue(MODE.fields.KEY_LENGTH, KEY_LENGTH),
    read(chip, AES, 'DMA_ENABLE').DMA_ENABLE && chaining && `${chaining} by DMA`,
    ['idle', DECRYPT ? 'decrypting' : 'encrypting', 'done'][read(chip, AES, 'STATE').STATE],
  ]);
}

export function summariseCryptoDma(chip: ChipReading): string {
  if (read(chip, CRYPTO_DMA, 'OUT_LINK').OUTLINK_PARK) return 'idle';
  if (read(chip, CRYPTO_DMA, 'CONF0').MEM_TRANS_EN) return 'copying';
  return read(chip, CRYPTO_DMA, 'AES_SHA_SELECT').SELECT ? 'feeding SHA' : 'feeding AES';
}

export function summariseRsa(chip: ChipReading): string {
  if (!read(chip, RSA, 'CLEAN').CLEAN) return 'memory not ready';
  return `${(read(chip, RSA, 'MODE').MODE + 1) * 32} bits, ${read(chip, RSA, 'IDLE').IDLE ? 'idle' : 'computing'}`;
}

export const summariseHmac = (chip: ChipReading): string =>
  sentence([
    read(chip, HMAC, 'QUERY_BUSY').BUSY_STATE && 'hashing',
    read(chip, HMAC, 'QUERY_ERROR').QUERY_CHECK && 'the key has another purpose',
  ]);

export function summariseSignature(chip: ChipReading): string {
  const { MD_ERROR, PADDING_BAD } = read(chip, DS, 'QUERY_CHECK');
  return sentence([
    read(chip, DS, 'QUERY_BUSY').QUERY_BUSY && 'busy',
    read(chip, DS, 'QUERY_KEY_WRONG').QUERY_KEY_WRONG && 'no key from HMAC',
    MD_ERROR && 'wrong digest',
    PADDING_BAD && 'wrong padding',
  ]);
}

export const summariseManualEncryption = (chip: ChipReading): string =>
  ['idle', 'encrypting', 'line encrypted', 'line released to SPI1'][read(chip, XTS_AES, 'STATE').STATE];
