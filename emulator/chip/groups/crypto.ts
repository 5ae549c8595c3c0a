import { AES } from '../registers/aes';
import { CRYPTO_DMA } from '../registers/crypto-dma';
import { DS } from '../registers/ds';
import { HMAC } from '../registers/hmac';
import { RSA } from '../registers/rsa';
import { XTS_AES } from '../registers/xts-aes';
import * as crypto from '../summaries/crypto';
import type { BlockGroup } from './group';

/** The accelerators and their DMA. */
export const CRYPTO: BlockGroup = {
  blocks: [AES, CRYPTO_DMA, DS, HMAC, RSA, XTS_AES],
  summaries: {
    AES: crypto.summariseAes,
    CRYPTO_DMA: crypto.summariseCryptoDma,
    DS: crypto.summariseSignature,
    HMAC: crypto.summariseHmac,
    RSA: crypto.summariseRsa,
    XTS_AES: crypto.summariseManualEncryption,
  },
};
