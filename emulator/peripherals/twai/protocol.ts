import { TWAI_REGISTERS } from '../../chip/registers/twai';
import type { PartHost } from '../../core/peripheral';
import type { Level } from '../../core/waveform';
import { crcOf, frameFromBits, frameToBits, isArbitrating, nextSegment, SEGMENTS, type Frame } from './frame';

const ERRORS = TWAI_REGISTERS.ERR_CODE_CAP.fields.ECC_TYPE.values;

export interface BusError {
  readonly type: number;
  readonly segment: number;
  readonly isSender: boolean;
}

/** What the owner of a node decides, and is told. */
export interface ProtocolPorts {
  /** The frame that waits to be sent. */
  pending(): Frame | undefined;
  isListenOnly(): boolean;
  needsAcknowledgement(): boolean;
  received(frame: Frame): void;
  sent(frame: Frame): void;
  /** `bit` counts from the identifier's first. */
  lostArbitration(bit: number): void;
  failed(error: BusError): void;
  /** The error counters, or bus-off, have changed. */
  countersChanged(): void;
}

type Phase = 'off' | 'joining' | 'idle' | 'frame' | 'flag' | 'after-flag' | 'delimiter' | 'intermission';

const PASSIVE_COUNT = 128;
const MAX_COUNT = 255;
const RECOVERY_COUNT = 127;
const [STUFF_RUN, FLAG_BITS, DELIMITER_BITS, END_BITS, IDLE_BITS] = [5, 6, 8, 7, 11];
const [INTERMISSION_BITS, SUSPEND_BITS] = [3, 8];
const SENDER_PENALTY = 8;
const FIXED_FORM: readonly number[] = [SEGMENTS.CRC_DELIMITER, SEGMENTS.ACK_DELIMITER, SEGMENTS.END];

/** One node of a CAN 2.0 bus, a bit at a time: framing, stuffing, arbitration, errors and their counters. */
export class Protocol {
  readonly counters;
  private readonly state;

  constructor(
    host: Pick<PartHost, 'keep'>,
    private readonly ports: ProtocolPorts,
  ) {
    this.counters = host.keep({ transmit: 0, receive: 0, isBusOff: false });
    this.state = host.keep({
      phase: 'off' as Phase,
      /** Bits so far in this phase, or in a frame those of its end. */
      count: 0,
      /** The frame so far without stuff bits, and the run of equal levels that it ends with. */
      bits: [] as number[],
      lastLevel: 0,
      run: 0,
      /** The bits of this node's frame. It stays the sender through an error frame. */
      sending: undefined as readonly number[] | undefined,
      output: 1 as Level,
      isCrcGood: false,
      flag: 'active' as 'active' | 'passive' | 'overload',
      /** A passive sender that nobody acknowledged is not punished, unless another node flags an error. */
      isExcused: false,
    });
  }

  get isPassive(): boolean {
    return Math.max(this.counters.transmit, this.counters.receive) >= PASSIVE_COUNT;
  }

  get activity(): 'off' | 'idle' | 'sending' | 'receiving' {
    const { phase, sending } = this.state;
    if (phase === 'off' || phase === 'joining') return 'off';
    return phase === 'idle' || phase === 'intermission' ? 'idle' : sending ? 'sending' : 'receiving';
  }

  get hasLeft(): boolean {
    return this.state.phase === 'off';
  }

  get isSendingFrame(): boolean {
    return this.state.phase === 'frame' && this.state.sending !== undefined;
  }

  /** A falling edge now would begin a frame. */
  get awaitsStart(): boolean {
    const { phase, count } = this.state;
    return phase === 'idle' || (phase === 'intermission' && count >= INTERMISSION_BITS - 1);
  }

  /** Whether further bits of this level would change nothing. */
  isSettledAt(level: Level): boolean {
    const { phase, count, sending } = this.state;
    if (phase === 'idle') return level === 1 && !this.frameToSend;
    if (phase === 'joining') return level === 0 && count === 0;
    const isCounting = sending || (this.counters.receive < MAX_COUNT && !this.ports.isListenOnly());
    return phase === 'off' || (phase === 'after-flag' && level === 0 && !isCounting);
  }

  /** Takes part once the bus has been idle, which after bus-off it must be 128 times. */
  join(): void {
    this.enter('joining');
  }

  leave(): void {
    this.enter('off');
    this.state.sending = undefined;
  }

  goBusOff(): void {
    Object.assign(this.counters, { transmit: RECOVERY_COUNT, receive: 0, isBusOff: true });
    this.leave();
    this.ports.countersChanged();
  }

  /** The level to send in the bit that begins now. */
  beginBit(): Level {
    const { state } = this;
    if (state.phase === 'idle' && this.frameToSend) this.beginFrame(this.frameToSend);
    if (state.phase === 'frame') return (state.output = this.frameOutput());
    return (state.output = state.phase === 'flag' && state.flag !== 'passive' ? 0 : 1);
  }

  sample(level: Level): void {
    const { state } = this;
    switch (state.phase) {
      case 'off':
        return;
      case 'joining':
        state.count = level ? state.count + 1 : 0;
        return state.count === IDLE_BITS ? this.afterIdleRun() : undefined;
      case 'idle':
        return level ? undefined : this.followStart(undefined);
      case 'frame':
        return this.sampleFrame(level);
      case 'flag':
        return this.sampleFlag(level);
      case 'after-flag':
        return this.sampleAfterFlag(level);
      case 'delimiter':
        if (++state.count === DELIMITER_BITS) return level ? this.enter('intermission') : this.raiseFlag('overload');
        return level ? undefined : this.fail(ERRORS.FORM, SEGMENTS.ERROR_DELIMITER);
      case 'intermission':
        return this.sampleIntermission(level);
    }
  }

  private get frameToSend(): Frame | undefined {
    return this.ports.isListenOnly() ? undefined : this.ports.pending();
  }

  private enter(phase: Phase, count = 0): void {
    this.state.phase = phase;
    this.state.count = count;
  }

  private afterIdleRun(): void {
    const { counters } = this;
    const isDone = !counters.isBusOff || counters.transmit === 0;
    this.enter(isDone ? 'idle' : 'joining');
    if (!counters.isBusOff) return;
    if (isDone) counters.isBusOff = false;
    else counters.transmit--;
    this.ports.countersChanged();
  }

  private beginFrame(own: Frame | undefined): void {
    this.enter('frame');
    Object.assign(this.state, { bits: [], run: 0, lastLevel: 1, isCrcGood: false });
    this.state.sending = own && Object.freeze(frameToBits(own));
  }

  /** Another node has sent the start bit. */
  private followStart(own: Frame | undefined): void {
    this.beginFrame(own);
    Object.assign(this.state, { bits: [0], run: 1, lastLevel: 0 });
  }

  private frameOutput(): Level {
    const { sending, bits, run, lastLevel, isCrcGood } = this.state;
    if (sending) return (run === STUFF_RUN ? 1 - lastLevel : (sending.at(bits.length) ?? 1)) as Level;
    return isCrcGood && nextSegment(bits) === SEGMENTS.ACK_SLOT && !this.ports.isListenOnly() ? 0 : 1;
  }

  private sampleFrame(level: Level): void {
    const { state } = this;
    const { bits, output, sending } = state;
    const segment = nextSegment(bits) ?? SEGMENTS.END;
    const isStuffBit = state.run === STUFF_RUN;
    const mayLose = sending !== undefined && output === 1 && isArbitrating(bits);
    if (level !== output && (sending ? segment !== SEGMENTS.ACK_SLOT && !mayLose : output === 0))
      return this.fail(FIXED_FORM.includes(segment) ? ERRORS.FORM : ERRORS.BIT, segment);
    if (isStuffBit && level === state.lastLevel) return this.fail(ERRORS.STUFF, segment, mayLose ? 0 : undefined);
    if (mayLose && level === 0) {
      state.sending = undefined;
      this.ports.lostArbitration(bits.length - 1);
    }
    const isTrailer = segment === SEGMENTS.ACK_SLOT || FIXED_FORM.includes(segment);
    state.run = isTrailer && !isStuffBit ? 0 : level === state.lastLevel ? state.run + 1 : 1;
    state.lastLevel = level;
    if (isStuffBit) return;
    if (segment === SEGMENTS.CRC_DELIMITER) state.isCrcGood = crcOf(bits) === 0;
    bits.push(level);
    if (isTrailer) this.sampleTrailer(segment, level);
  }

  private sampleTrailer(segment: number, level: Level): void {
    const { state, counters, ports } = this;
    if (segment === SEGMENTS.ACK_SLOT) {
      if (!level || !state.sending || !ports.needsAcknowledgement()) return;
      const { isPassive } = this;
      this.fail(ERRORS.OTHER, segment, isPassive ? 0 : undefined);
      return void (state.isExcused = isPassive);
    }
    const ended = segment === SEGMENTS.END ? ++state.count : 0;
    if (!level) return ended === END_BITS ? this.raiseFlag('overload') : this.fail(ERRORS.FORM, segment);
    if (segment === SEGMENTS.ACK_DELIMITER && !state.isCrcGood) return this.fail(ERRORS.OTHER, segment);
    // A frame counts for its receivers one bit sooner than for its sender.
    if (ended === END_BITS) this.enter('intermission');
    if (ended !== (state.sending ? END_BITS : END_BITS - 1)) return;
    const isAbovePassive = !state.sending && counters.receive >= PASSIVE_COUNT;
    this.count(isAbovePassive ? PASSIVE_COUNT - 1 - counters.receive : -1);
    if (state.sending) ports.sent(frameFromBits(state.bits));
    else ports.received(frameFromBits(state.bits));
  }

  private sampleFlag(level: Level): void {
    const { state } = this;
    if (state.flag !== 'passive' && level)
      return this.fail(
        ERRORS.BIT,
        state.flag === 'active' ? SEGMENTS.ACTIVE_FLAG : SEGMENTS.OVERLOAD_FLAG,
        SENDER_PENALTY,
      );
    state.count = level === state.lastLevel ? state.count + 1 : 1;
    state.lastLevel = level;
    if (state.count === FLAG_BITS) this.enter('after-flag');
    if (!state.isExcused || level) return;
    state.isExcused = false;
    this.count(SENDER_PENALTY);
  }

  private sampleAfterFlag(level: Level): void {
    const { state } = this;
    if (level) return this.enter('delimiter', 1);
    const wasFirstToFlag = ++state.count === 1 && !state.sending && state.flag !== 'overload';
    if (wasFirstToFlag || state.count % DELIMITER_BITS === 0) this.count(SENDER_PENALTY);
  }

  private sampleIntermission(level: Level): void {
    const { state } = this;
    const isSuspended = state.sending !== undefined && this.isPassive;
    if (level) {
      if (++state.count >= INTERMISSION_BITS + (isSuspended ? SUSPEND_BITS : 0)) this.enter('idle');
    } else if (this.awaitsStart) {
      this.followStart(isSuspended ? undefined : this.frameToSend);
    } else {
      this.raiseFlag('overload');
    }
  }

  private fail(type: number, segment: number, penalty = this.state.sending ? SENDER_PENALTY : 1): void {
    const isSender = this.state.sending !== undefined;
    this.raiseFlag(this.isPassive ? 'passive' : 'active');
    this.ports.failed({ type, segment, isSender });
    this.count(penalty);
  }

  private raiseFlag(flag: 'active' | 'passive' | 'overload'): void {
    this.enter('flag');
    Object.assign(this.state, { flag, isExcused: false });
  }

  /** Changes the counter of this node's present role. */
  private count(change: number): void {
    const { counters } = this;
    if (this.ports.isListenOnly()) return;
    if (this.state.sending) counters.transmit = Math.max(0, counters.transmit + change);
    else counters.receive = Math.min(MAX_COUNT, Math.max(0, counters.receive + change));
    if (counters.transmit > MAX_COUNT) this.goBusOff();
    else this.ports.countersChanged();
  }
}
