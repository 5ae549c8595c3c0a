import { unsafe as aes } from '@noble/ciphers/aes.js';
import { AES_REGISTERS } from '../../chip/registers/aes';
import { setWord, wordAt, xor } from '../crypto/register-bytes';

export const BLOCK_BYTES = 16;
export const BLOCK_MODES = AES_REGISTERS.BLOCK_MODE.fields.BLOCK_MODE.values;

function transform(rounds: typeof aes.encrypt, key: Uint32Array, block: Uint8Array): Uint8Array {
  const { s0, s1, s2, s3 } = rounds(key, wordAt(block, 0), wordAt(block, 1), wordAt(block, 2), wordAt(block, 3));
  const result = new Uint8Array(BLOCK_BYTES);
  [s0, s1, s2, s3].forEach((word, index) => setWord(result, index, word));
  return result;
}

/** The bare cipher. The library's modes are no use here, because firmware reads the chaining value between blocks. */
export class Cipher {
  private forward?: Uint32Array;
  private inverse?: Uint32Array;

  constructor(readonly key: Uint8Array) {}

  encrypt(block: Uint8Array): Uint8Array {
    return transform(aes.encrypt, (this.forward ??= aes.expandKeyLE(this.key)), block);
  }

  decrypt(block: Uint8Array): Uint8Array {
    return transform(aes.decrypt, (this.inverse ??= aes.expandKeyDecLE(this.key)), block);
  }
}

export interface Chaining {
  readonly mode: number;
  readonly decrypts: boolean;
  /** How much of the end of a CTR block counts up. */
  readonly counterBytes: number;
}

export function incremented(block: Uint8Array, counterBytes: number): Uint8Array {
  const next = block.slice();
  for (let index = BLOCK_BYTES - 1; index >= BLOCK_BYTES - counterBytes; index--) if (++next[index] <= 0xff) break;
  return next;
}

/** One block of a mode of SP 800-38A: the result, and the IV for the next block. */
export function chain(
  cipher: Cipher,
  { mode, decrypts, counterBytes }: Chaining,
  iv: Uint8Array,
  input: Uint8Array,
): [output: Uint8Array, iv: Uint8Array] {
  switch (mode) {
    case BLOCK_MODES.CBC: {
      const output = decrypts ? xor(cipher.decrypt(input), iv) : cipher.encrypt(xor(input, iv));
      return [output, decrypts ? input : output];
    }
    case BLOCK_MODES.OFB: {
      const stream = cipher.encrypt(iv);
      return [xor(input, stream), stream];
    }
    case BLOCK_MODES.CTR:
      return [xor(input, cipher.encrypt(iv)), incremented(iv, counterBytes)];
    case BLOCK_MODES.CFB8: {
      const window = iv.slice();
      const output = input.map((byte) => {
        const result = byte ^ cipher.encrypt(window)[0];
        window.copyWithin(0, 1)[BLOCK_BYTES - 1] = decrypts ? byte : result;
        return result;
      });
      return [output, window];
    }
    case BLOCK_MODES.CFB128: {
      const output = xor(input, cipher.encrypt(iv));
      return [output, decrypts ? input : output];
    }
    default:
      return [decrypts ? cipher.decrypt(input) : cipher.encrypt(input), iv];
  }
}
