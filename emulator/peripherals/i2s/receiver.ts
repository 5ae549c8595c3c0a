import type { PartHost } from '../../core/peripheral';
import { isSteady } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import type { InLink } from '../dma/in-link';
import { bitAt } from '../serial-shift/bit-stream';
import { Shifter, type Shifted } from '../serial-shift/shifter';
import { formatOf, storeFrame, type Format, type I2sRegisters } from './format';
import { FrameClock, type FrameWires } from './frame-clock';

export interface ReceiverPorts {
  /** What it drives as a master, and what it follows in either role. */
  readonly own: FrameWires;
  readonly followed: FrameWires;
  readonly data: Wire;
  readonly link: InLink;
}

/** The size of the FIFO. */
const RUN_BYTES = 256;
const WS_AND_DATA = Object.freeze([0, 1]);
const NO_SLOT = -1;
/** Anything shorter is a clock that starts or stops, and no slot. */
const SHORTEST_SLOT = 8;

/** Samples WS and the data together, finds the frames in them, and stores those through the receive list. */
export class Receiver {
  readonly frameClock: FrameClock;
  private readonly state;
  private readonly shifter: Shifter;

  constructor(
    host: PartHost,
    private readonly regs: I2sRegisters,
    private readonly ports: ReceiverPorts,
  ) {
    this.state = host.keep({
      format: undefined as Format | undefined,
      /** WS at the last cycle, and as it applies to the present slot. */
      lastWs: 0,
      slotWs: 0,
      slot: NO_SLOT,
      bits: 0,
      samples: [0, 0],
      bytesSinceEof: 0,
    });
    const { bck, ws } = ports.followed;
    this.frameClock = new FrameClock(host, ports.own);
    this.shifter = new Shifter(host, {
      clock: bck,
      inputs: [ws, ports.data],
      drive: () => {},
      done: (shifted) => this.goOn(shifted),
    });
    bck.onChange(() => {
      if (!this.state.format || !isSteady(bck.waveform)) return;
      this.goOn(this.shifter.takeRun());
      host.update();
    });
  }

  /** After a change to the settings. */
  configure(): void {
    const { state, regs } = this;
    const { RX_START, TX_START, RX_SLAVE_MOD, TX_SLAVE_MOD, SIG_LOOPBACK } = regs.CONF;
    if (!RX_START) {
      this.decode(this.shifter.stop());
      state.format = undefined;
    } else if (!state.format) {
      const { firstLevel } = (state.format = formatOf(regs, 'RX'));
      Object.assign(state, { lastWs: firstLevel, slotWs: firstLevel, slot: NO_SLOT, bits: 0 });
      this.shift(state.format);
    }
    const isNeeded = RX_START || (SIG_LOOPBACK && TX_SLAVE_MOD && TX_START);
    if (!RX_SLAVE_MOD && isNeeded) this.frameClock.start(state.format ?? formatOf(regs, 'RX'));
    else this.frameClock.stop();
  }

  stop(): void {
    this.state.format = undefined;
    this.shifter.stop();
    this.frameClock.stop();
  }

  restartCount(): void {
    this.state.bytesSinceEof = 0;
  }

  private get bytesUntilEof(): number {
    return Math.max(1, Math.max(1, Math.ceil(this.regs.RXEOF_NUM.RX_EOF_NUM / 4)) * 4 - this.state.bytesSinceEof);
  }

  private goOn(shifted: Shifted): void {
    this.decode(shifted);
    if (this.state.format) this.shift(this.state.format);
  }

  /** A run ends no later than the next EOF is due. */
  private shift({ sampleBytes, isMono }: Format): void {
    const { slot, bits } = this.state;
    const partial = slot === NO_SLOT ? 0 : slot * sampleBytes * 8 + bits;
    const cycles = Math.max(1, Math.min(RUN_BYTES, this.bytesUntilEof * (isMono ? 2 : 1)) * 8 - partial);
    this.shifter.start({ cycles, sampleLevel: 1, receive: WS_AND_DATA });
  }

  private decode({ cycles, received }: Shifted): void {
    const { state, regs } = this;
    const { format, samples } = state;
    if (!format) return;
    const { lead, firstLevel, isShortSync } = format;
    const width = format.sampleBytes * 8;
    const stored: number[] = [];
    const beginSlot = (slot: number): void => {
      [state.slot, state.bits] = [slot, 0];
      if (slot !== NO_SLOT) samples[slot] = 0;
    };
    const endFrame = (): void => {
      storeFrame(stored, samples, format, regs);
      beginSlot(NO_SLOT);
    };
    for (let cycle = 0; cycle < cycles; cycle++) {
      const sampled = bitAt(received, 2 * cycle);
      const ws = lead ? state.lastWs : sampled;
      if (ws !== state.slotWs && ws === firstLevel) {
        if (state.slot === 1 && state.bits >= SHORTEST_SLOT) endFrame();
        beginSlot(0);
      } else if (state.slot === 0 && (isShortSync ? state.bits === width : ws !== state.slotWs)) {
        beginSlot(state.bits >= SHORTEST_SLOT ? 1 : NO_SLOT);
      }
      state.lastWs = sampled;
      state.slotWs = ws;
      if (state.slot === NO_SLOT || state.bits === width) continue;
      samples[state.slot] |= bitAt(received, 2 * cycle + 1) << (width - ++state.bits);
      if (state.slot === 1 && state.bits === width) endFrame();
    }
    this.store(Uint8Array.from(stored));
  }

  private store(bytes: Uint8Array): void {
    const { state, regs } = this;
    const { link } = this.ports;
    for (let rest = bytes; rest.length > 0;) {
      const room = this.bytesUntilEof;
      const part = rest.subarray(0, Math.min(room, rest.length));
      const count = regs.FIFO_CONF.DSCR_EN ? link.writeAll(part) : 0;
      state.bytesSinceEof += count;
      if (count < part.length) return void (regs.INT_RAW.RX_WFULL = 1);
      if (count < room) return link.closeIfFull();
      regs.IN_EOF_DES_ADDR.IN_SUC_EOF_DES_ADDR = link.endPacket() ?? 0;
      regs.INT_RAW.IN_SUC_EOF = 1;
      state.bytesSinceEof = 0;
      rest = rest.subarray(count);
    }
  }
}
