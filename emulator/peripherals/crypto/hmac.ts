import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { KEY_PURPOSES } from '../../chip/efuses';
import { HMAC, type HMAC_REGISTERS } from '../../chip/registers/hmac';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import { viewOf, wordBytes } from '../../firmware/bytes';
import { SHA256, swapBytes } from '../sha/compression';
import type { EfuseKey } from './efuse-keys';
import { areEqual, collectInto, putBytes } from './register-bytes';

export interface HmacPorts {
  readonly apb: Clock;
  keys(): readonly EfuseKey[];
  /** What firmware has offered in SYSTEM.JTAG_CTRL. */
  jtagToken(): Uint8Array;
}

const { HMAC_UP, HMAC_DOWN_ALL, HMAC_DOWN_JTAG, HMAC_DOWN_DIGITAL_SIGNATURE } = KEY_PURPOSES;

/** For each purpose that firmware may ask for, the purposes of the keys that serve it. */
const SERVED_BY: Readonly<Record<number, readonly number[] | undefined>> = {
  [HMAC_UP]: [HMAC_UP],
  [HMAC_DOWN_ALL]: [HMAC_DOWN_ALL],
  [HMAC_DOWN_JTAG]: [HMAC_DOWN_JTAG, HMAC_DOWN_ALL],
  [HMAC_DOWN_DIGITAL_SIGNATURE]: [HMAC_DOWN_DIGITAL_SIGNATURE, HMAC_DOWN_ALL],
};

const DIGEST_BYTES = 32;
const INNER_PAD = 0x36;
const OUTER_PAD = 0x5c;
/** The fixed messages that the two secrets are derived from. */
const JTAG_MESSAGE = new Uint8Array(DIGEST_BYTES);
const DS_MESSAGE = new Uint8Array(DIGEST_BYTES).fill(0xff);
const OUTER_BLOCKS = 2;
const MAX_FRUITLESS_STARTS = 15;

const padded = (key: Uint8Array, pad: number): Uint8Array =>
  Uint8Array.from({ length: SHA256.blockSize }, (_, index) => (key[index] ?? 0) ^ pad);

/** HMAC-SHA-256 with a key from eFuse: for software (upstream), or to make the secrets of DS and JTAG (downstream). */
export class Hmac extends Peripheral<typeof HMAC_REGISTERS> {
  private readonly engineClock = this.clock();
  private readonly done = this.cycleTimer(this.engineClock, () => this.finish());
  private readonly message = this.keep({ bytes: new Uint8Array(SHA256.blockSize) }).bytes;
  private readonly state = this.keep({
    phase: 'off' as 'off' | 'set-up' | 'message' | 'last-block' | 'ending' | 'deriving',
    purpose: 0,
    slot: 0,
    key: new Uint8Array(DIGEST_BYTES) as Uint8Array,
    inner: [] as number[],
    blocks: 0,
    dsKey: undefined as Uint8Array | undefined,
    jtagSecret: undefined as Uint8Array | undefined,
    fruitlessStarts: 0,
  });

  protected override readonly live = { QUERY_BUSY: { BUSY_STATE: () => this.done.armed } };

  protected override readonly onWrite: WriteHandlers<typeof HMAC_REGISTERS> = {
    SET_START: () => this.regs.SET_START.SET_START && this.start(),
    SET_PARA_PURPOSE: () => {
      if (this.state.phase !== 'deriving') this.state.purpose = this.regs.SET_PARA_PURPOSE.PURPOSE_SET;
    },
    SET_PARA_KEY: () => (this.state.slot = this.regs.SET_PARA_KEY.KEY_SET),
    SET_PARA_FINISH: () => this.regs.SET_PARA_FINISH.SET_PARA_END && this.state.phase === 'set-up' && this.takeKey(),
    WR_MESSAGE_n: collectInto(this.message),
    SET_MESSAGE_ONE: () => this.takesMessage(this.regs.SET_MESSAGE_ONE.SET_TEXT_ONE) && this.takeBlock(),
    SET_MESSAGE_ING: () => this.takesMessage(this.regs.SET_MESSAGE_ING.SET_TEXT_ING) && (this.state.phase = 'message'),
    SET_MESSAGE_PAD: () =>
      this.takesMessage(this.regs.SET_MESSAGE_PAD.SET_TEXT_PAD) && (this.state.phase = 'last-block'),
    SET_MESSAGE_END: () => this.takesMessage(this.regs.SET_MESSAGE_END.SET_TEXT_END) && this.padAndEnd(),
    ONE_BLOCK: () => this.takesMessage(this.regs.ONE_BLOCK.SET_ONE_BLOCK) && this.end(0),
    SET_RESULT_FINISH: () => this.regs.SET_RESULT_FINISH.SET_RESULT_END && this.wipe(),
    SET_INVALIDATE_JTAG: () => {
      if (this.regs.SET_INVALIDATE_JTAG.SET_INVALIDATE_JTAG) this.state.jtagSecret = undefined;
    },
    SET_INVALIDATE_DS: () => {
      if (this.regs.SET_INVALIDATE_DS.SET_INVALIDATE_DS)
        Object.assign(this.state, { dsKey: undefined, fruitlessStarts: 0 });
    },
  };

  constructor(
    sim: Simulation,
    private readonly ports: HmacPorts,
  ) {
    super(HMAC, sim);
    this.engineClock.follow(ports.apb);
  }

  /** Its hash lives in the SHA accelerator from the first block to the last. */
  get isWorking(): boolean {
    return this.done.armed || this.takesMessage(1);
  }

  get dsKey(): Uint8Array | undefined {
    return this.state.dsKey;
  }

  /** How often it was started without giving DS a key. */
  get fruitlessStarts(): number {
    return this.state.dsKey ? 0 : this.state.fruitlessStarts;
  }

  /** The token and the secret may come in either order. */
  checkJtagToken(): void {
    const { jtagSecret } = this.state;
    const token = this.ports.jtagToken();
    if (!jtagSecret || !token.some(Boolean) || areEqual(token, jtagSecret)) return;
    this.sim.findings.report({
      id: 'jtag-token-refused',
      place: HMAC.name,
      cause: 'The token does not match the JTAG key, so JTAG stays off.',
      fix: 'Give the HMAC-SHA-256 of 32 zero bytes under that key.',
    });
  }

  private takesMessage(command: number): boolean {
    return command === 1 && (this.state.phase === 'message' || this.state.phase === 'last-block');
  }

  private start(): void {
    this.wipe();
    this.state.phase = 'set-up';
    this.state.fruitlessStarts = Math.min(this.state.fruitlessStarts + 1, MAX_FRUITLESS_STARTS);
  }

  private wipe(): void {
    this.done.cancel();
    this.state.phase = 'off';
    this.regs.QUERY_ERROR.QUERY_CHECK = 0;
    putBytes(this.regs.RD_RESULT_n, new Uint8Array(DIGEST_BYTES));
  }

  private takeKey(): void {
    const { state } = this;
    const key = this.ports.keys().at(state.slot);
    const isAllowed = key !== undefined && SERVED_BY[state.purpose]?.includes(key.purpose);
    this.regs.QUERY_ERROR.QUERY_CHECK = isAllowed ? 0 : 1;
    if (!isAllowed) return;
    state.key.set(key.bytes);
    if (state.purpose === HMAC_UP) {
      Object.assign(state, { phase: 'message', inner: [...SHA256.initial], blocks: 0 });
      this.hash(padded(state.key, INNER_PAD));
    } else {
      state.phase = 'deriving';
      this.workFor(2 + OUTER_BLOCKS);
    }
  }

  private takeBlock(): void {
    this.hash(this.message);
    if (this.state.phase === 'last-block') this.end(1);
  }

  private padAndEnd(): void {
    const padding = new Uint8Array(SHA256.blockSize);
    padding[0] = 0x80;
    viewOf(padding).setBigUint64(padding.length - 8, BigInt(this.state.blocks * padding.length * 8));
    this.hash(padding);
    this.end(1);
  }

  private hash(block: Uint8Array): void {
    this.state.inner = SHA256.apply(this.state.inner, viewOf(block));
    this.state.blocks++;
    this.workFor(1);
  }

  private end(innerBlocks: number): void {
    this.state.phase = 'ending';
    this.workFor(innerBlocks + OUTER_BLOCKS);
  }

  private workFor(blocks: number): void {
    this.done.afterCycles(blocks * SHA256.cycles);
  }

  private finish(): void {
    const { state } = this;
    if (state.phase === 'ending') {
      const outer = sha256.create().update(padded(state.key, OUTER_PAD));
      putBytes(this.regs.RD_RESULT_n, outer.update(wordBytes(state.inner.map(swapBytes))).digest());
    } else if (state.phase === 'deriving') {
      this.derive();
      state.phase = 'off';
    }
  }

  private derive(): void {
    const { state } = this;
    if (state.purpose !== HMAC_DOWN_JTAG) state.dsKey = hmac(sha256, state.key, DS_MESSAGE);
    if (state.purpose === HMAC_DOWN_DIGITAL_SIGNATURE) return;
    state.jtagSecret = hmac(sha256, state.key, JTAG_MESSAGE);
    this.checkJtagToken();
  }
}
