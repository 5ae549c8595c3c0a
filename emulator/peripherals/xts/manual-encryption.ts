import { XTS_AES, XTS_AES_REGISTERS } from '../../chip/registers/xts-aes';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { EncryptedLine, MemoryEncryption } from '../../memory/encryption';
import { XTS_BLOCK } from '../../memory/xts';
import { AES256_ENCRYPT_CYCLES } from '../aes/aes';
import { bytesIn } from '../crypto/register-bytes';

export interface ManualEncryptionPorts {
  readonly apb: Clock;
  readonly encryption: Pick<MemoryEncryption, 'cipher' | 'release'>;
  /** What stands in the way of manual encryption, as a sentence that says how to get past it. */
  obstacle(): string | undefined;
}

const { IDLE, BUSY, DONE, RELEASED } = XTS_AES_REGISTERS.STATE.fields.STATE.values;
const BUFFER_SIZE = XTS_AES_REGISTERS.PLAIN_n.repeat.count * 4;

/** Encrypts a line for SPI1 to write to flash. Software sees neither the key nor the result. */
export class ManualEncryption extends Peripheral<typeof XTS_AES_REGISTERS> {
  private readonly engineClock = this.clock();
  private readonly done = this.cycleTimer(this.engineClock, () => (this.regs.STATE.STATE = DONE));
  private readonly state = this.keep({ line: undefined as EncryptedLine | undefined });

  protected override readonly onWrite: WriteHandlers<typeof XTS_AES_REGISTERS> = {
    TRIGGER: () => this.regs.TRIGGER.TRIGGER && this.regs.STATE.STATE === IDLE && this.encrypt(),
    RELEASE: () => {
      if (this.regs.RELEASE.RELEASE && this.regs.STATE.STATE === DONE) this.regs.STATE.STATE = RELEASED;
    },
    DESTROY: () => this.regs.DESTROY.DESTROY && this.destroy(),
  };

  constructor(
    sim: Simulation,
    private readonly ports: ManualEncryptionPorts,
  ) {
    super(XTS_AES, sim);
    this.engineClock.follow(ports.apb);
  }

  get isWorking(): boolean {
    return this.done.armed;
  }

  protected override update(): void {
    this.ports.encryption.release(this.regs.STATE.STATE === RELEASED ? this.state.line : undefined);
  }

  private encrypt(): void {
    const { LINESIZE, DESTINATION, PHYSICAL_ADDRESS, PLAIN_n, STATE } = this.regs;
    const obstacle = this.ports.obstacle();
    if (obstacle) {
      return this.sim.findings.report({
        id: 'flash-encryption-refused',
        cause: 'Manual encryption is not permitted, so XTS_AES stays idle.',
        fix: obstacle,
      });
    }
    const size = Math.min(XTS_BLOCK << LINESIZE.LINESIZE, BUFFER_SIZE);
    const address = PHYSICAL_ADDRESS.PHYSICAL_ADDRESS & -size;
    const first = address % BUFFER_SIZE;
    const plain = bytesIn(PLAIN_n).slice(first, first + size);
    const data = this.ports.encryption.cipher.encrypt(plain, DESTINATION.DESTINATION ? 'psram' : 'flash', address);
    this.state.line = { address, data };
    STATE.STATE = BUSY;
    // An estimate: one pass through AES for the tweak, and one for each block.
    this.done.afterCycles((1 + size / XTS_BLOCK) * AES256_ENCRYPT_CYCLES);
  }

  private destroy(): void {
    this.done.cancel();
    this.state.line = undefined;
    this.regs.STATE.STATE = IDLE;
  }
}
