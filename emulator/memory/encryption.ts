import { EXTERNAL_DATA } from '../chip/memory-map';
import type { Simulation } from '../core/simulation';
import type { DataCache } from './data-cache';
import type { DecryptedFlash } from './decrypted-flash';
import type { HostMemory } from './host-memory';
import { Xts } from './xts';

export interface EncryptionSettings {
  /** 32 or 64 bytes, as IEEE 1619 orders them. */
  readonly key: readonly number[];
  /** What the caches read from flash and PSRAM. */
  readonly decrypts: boolean;
  /** What the DCache writes back to PSRAM. */
  readonly encrypts: boolean;
}

/** A line from manual encryption. */
export interface EncryptedLine {
  readonly address: number;
  readonly data: Uint8Array;
}

/**
 * XTS-AES between the caches and the external chips. Host memory holds flash as it is stored, but PSRAM as the caches
 * read it, so that stores cost nothing. Only SPI1 ever needs PSRAM's ciphertext.
 */
export class MemoryEncryption {
  private readonly state;
  private last?: { readonly key: string; readonly cipher: Xts };

  constructor(
    private readonly sim: Simulation,
    private readonly memory: HostMemory,
    private readonly flash: DecryptedFlash,
    private readonly dataCache: DataCache,
  ) {
    const settings: EncryptionSettings = { key: new Array(32).fill(0), decrypts: false, encrypts: false };
    this.state = sim.keep({ settings, released: undefined as EncryptedLine | undefined });
    sim.store.afterRestore(() => this.apply());
  }

  get cipher(): Xts {
    const { key } = this.state.settings;
    if (this.last?.key !== key.join()) this.last = { key: key.join(), cipher: new Xts(Uint8Array.from(key)) };
    return this.last.cipher;
  }

  /** Undefined while the caches show what is stored. */
  get readCipher(): Xts | undefined {
    return this.state.settings.decrypts ? this.cipher : undefined;
  }

  configure(settings: EncryptionSettings): void {
    if (JSON.stringify(settings) === JSON.stringify(this.state.settings)) return;
    const before = this.readCipher;
    const wasInUse = this.state.settings.decrypts || this.state.settings.encrypts;
    if (wasInUse || settings.decrypts || settings.encrypts) {
      this.dataCache.operate('write-back', EXTERNAL_DATA);
      this.dataCache.reset();
    }
    this.state.settings = settings;
    // At power-on PSRAM holds nothing in particular, so its zeros may as well be the plaintext.
    if (this.readCipher !== before && this.sim.now > 0) this.reinterpretPsram(before, this.readCipher);
    this.apply();
  }

  /** Lets SPI1 write a line from manual encryption, or with none stops that. */
  release(line: EncryptedLine | undefined): void {
    this.state.released = line;
  }

  get released(): EncryptedLine | undefined {
    return this.state.released;
  }

  private apply(): void {
    const { decrypts, encrypts } = this.state.settings;
    this.flash.use(this.readCipher);
    // With only one direction on, a line that has been to the chip and back is no longer what was written.
    const direction = encrypts ? 'encrypt' : 'decrypt';
    this.dataCache.garble =
      decrypts === encrypts
        ? undefined
        : (line, offset) => this.cipher[direction](line.slice(), 'psram', offset - this.memory.psram.start);
  }

  private reinterpretPsram(before: Xts | undefined, after: Xts | undefined): void {
    const { start, end } = this.memory.psram;
    if (start === end) return;
    const contents = this.memory.bytes.subarray(start, end);
    this.memory.touch(start, contents.length);
    before?.encrypt(contents, 'psram', 0);
    after?.decrypt(contents, 'psram', 0);
  }
}
