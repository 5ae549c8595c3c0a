import { cbc } from '@noble/ciphers/aes.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { DS, DS_REGISTERS } from '../../chip/registers/ds';
import { OPERAND_WORDS } from '../../chip/registers/rsa';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import { viewOf } from '../../firmware/bytes';
import { AES256_DECRYPT_CYCLES } from '../aes/aes';
import { BLOCK_BYTES } from '../aes/block-modes';
import { Montgomery, powerCycles, toNumber, workOut, type PendingPower } from '../rsa/montgomery';
import { SHA256 } from '../sha/compression';
import type { Hmac } from './hmac';
import { areEqual, collectInto, putBytes } from './register-bytes';

export interface DigitalSignaturePorts {
  readonly apb: Clock;
  readonly hmac: Pick<Hmac, 'dsKey' | 'fruitlessStarts'>;
}

const OPERAND_BYTES = OPERAND_WORDS * 4;
const CIPHERTEXT_BYTES = DS_REGISTERS.C_n.repeat.count * 4;
const PADDING_BYTES = 8;
/** The decrypted private key: Y, M, r, a digest, M', the length in words less one, and padding. */
const FIELD_SIZES = [OPERAND_BYTES, OPERAND_BYTES, OPERAND_BYTES, 32, 4, 4, PADDING_BYTES];

/** Estimates: the work of AES and SHA, and a cycle for each word that is wiped. */
const CHECK_CYCLES =
  (CIPHERTEXT_BYTES / BLOCK_BYTES) * AES256_DECRYPT_CYCLES +
  Math.ceil(CIPHERTEXT_BYTES / SHA256.blockSize) * SHA256.cycles;
const WIPE_CYCLES = OPERAND_WORDS;

function fieldsOf(plain: Uint8Array): Uint8Array[] {
  let end = 0;
  return FIELD_SIZES.map((size) => plain.subarray(end, (end += size)));
}

/** Makes RSA signatures with a private key that only it can decrypt. */
export class DigitalSignature extends Peripheral<typeof DS_REGISTERS> {
  private readonly engineClock = this.clock();
  private readonly done = this.cycleTimer(this.engineClock, () => this.showOutcome());
  private readonly inputs = this.keep({
    c: new Uint8Array(CIPHERTEXT_BYTES),
    iv: new Uint8Array(BLOCK_BYTES),
    x: new Uint8Array(OPERAND_BYTES),
  });
  private readonly state = this.keep({
    phase: 'off' as 'off' | 'started' | 'signing',
    signature: undefined as PendingPower | undefined,
    isDigestWrong: false,
    isPaddingWrong: false,
  });

  protected override readonly live = {
    QUERY_BUSY: { QUERY_BUSY: () => this.done.armed || this.lacksKey },
    QUERY_KEY_WRONG: { QUERY_KEY_WRONG: () => (this.lacksKey ? this.ports.hmac.fruitlessStarts : 0) },
  };

  protected override readonly onWrite: WriteHandlers<typeof DS_REGISTERS> = {
    C_n: collectInto(this.inputs.c),
    IV_n: collectInto(this.inputs.iv),
    X_n: collectInto(this.inputs.x),
    SET_START: () => {
      if (this.regs.SET_START.SET_START && this.state.phase === 'off') this.state.phase = 'started';
    },
    SET_ME: () => this.regs.SET_ME.SET_ME && this.sign(),
    SET_FINISH: () => this.regs.SET_FINISH.SET_FINISH && this.wipe(),
  };

  constructor(
    sim: Simulation,
    private readonly ports: DigitalSignaturePorts,
  ) {
    super(DS, sim);
    this.engineClock.follow(ports.apb);
  }

  get isWorking(): boolean {
    return this.done.armed && this.state.phase === 'signing';
  }

  private get lacksKey(): boolean {
    return this.state.phase === 'started' && !this.ports.hmac.dsKey;
  }

  private sign(): void {
    const { state, inputs } = this;
    const key = this.ports.hmac.dsKey;
    if (state.phase !== 'started' || !key) return;
    const plain = cbc(key, inputs.iv, { disablePadding: true }).decrypt(inputs.c);
    const [y, m, r, digest, mPrime, length, padding] = fieldsOf(plain);
    state.phase = 'signing';
    state.isDigestWrong = !areEqual(digest, sha256(concatBytes(y, m, r, mPrime, length, inputs.iv)));
    state.isPaddingWrong = padding.some((byte) => byte !== PADDING_BYTES);
    if (state.isDigestWrong) return this.done.afterCycles(CHECK_CYCLES);

    const words = (length[0] % OPERAND_WORDS) + 1;
    const [base, exponent, modulus, square] = [inputs.x, y, m, r].map((bytes) =>
      toNumber(bytes.subarray(0, words * 4)),
    );
    const arithmetic = new Montgomery(words, modulus, viewOf(mPrime).getUint32(0, true), square);
    state.signature = { arithmetic, base, exponent };
    this.done.afterCycles(CHECK_CYCLES + powerCycles(words, exponent, words * 32, true));
  }

  private showOutcome(): void {
    const { regs, state } = this;
    putBytes(regs.Z_n, state.signature ? workOut(state.signature) : new Uint8Array(OPERAND_BYTES));
    regs.QUERY_CHECK.MD_ERROR = +state.isDigestWrong;
    regs.QUERY_CHECK.PADDING_BAD = +state.isPaddingWrong;
  }

  private wipe(): void {
    for (const bytes of Object.values(this.inputs)) bytes.fill(0);
    Object.assign(this.state, { phase: 'off', signature: undefined, isDigestWrong: false, isPaddingWrong: false });
    this.showOutcome();
    this.done.afterCycles(WIPE_CYCLES);
  }
}
