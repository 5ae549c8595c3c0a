import type { PartHost } from '../../core/peripheral';
import { LOW, type Level } from '../../core/waveform';
import { EdgeListener, type Wire } from '../../core/wire';
import type { TransmitQueue } from '../dma/transmit-queue';
import { bitAt } from '../serial-shift/bit-stream';
import { Shifter } from '../serial-shift/shifter';
import { formatOf, framesToWire, storedFrameBytes, type Format, type I2sRegisters } from './format';
import { FrameClock, LEAD_IN_CYCLES, type FrameWires } from './frame-clock';

export interface TransmitterPorts {
  /** What it drives as a master, and what it follows as a slave. */
  readonly own: FrameWires;
  readonly followed: FrameWires;
  readonly data: Wire;
  readonly queue: TransmitQueue;
}

/** The size of the FIFO. */
const RUN_BYTES = 256;
const DATA_LINE = Object.freeze([0]);

/** Sends frames from the transmit list: as a master many at a time, and as a slave a slot at each change of WS. */
export class Transmitter {
  readonly frameClock: FrameClock;
  private readonly state;
  private readonly asMaster: Shifter;
  private readonly asSlave: Shifter;
  private readonly slotEdges: EdgeListener;

  constructor(
    host: PartHost,
    private readonly regs: I2sRegisters,
    private readonly ports: TransmitterPorts,
  ) {
    this.state = host.keep({
      format: undefined as Format | undefined,
      isStarved: false,
      /** The slave's present frame, and the bits that it is shifting. */
      frame: undefined as Uint8Array | undefined,
      shifting: undefined as Uint8Array | undefined,
    });
    const shifter = (clock: Wire, done: () => void): Shifter =>
      new Shifter(host, { clock, inputs: [], drive: (_, wave) => ports.data.drive(wave ?? LOW), done });
    this.asMaster = shifter(ports.own.bck, () => this.sendFrames());
    this.asSlave = shifter(ports.followed.bck, () => (this.state.shifting = undefined));
    this.frameClock = new FrameClock(host, ports.own, () => {
      this.asMaster.stop();
      this.asMaster.start({ cycles: LEAD_IN_CYCLES, sampleLevel: 1 });
    });
    this.slotEdges = new EdgeListener(host.sim, ports.followed.ws, (level) => {
      this.sendSlot(level);
      host.update();
    });
  }

  get isIdle(): boolean {
    return !this.regs.CONF.TX_START || this.state.isStarved;
  }

  /** After a change to the settings or the list. */
  configure(): void {
    const { state, regs } = this;
    const { TX_START, RX_START, TX_SLAVE_MOD, SIG_LOOPBACK } = regs.CONF;
    const clocksReceiver = SIG_LOOPBACK && RX_START && !TX_SLAVE_MOD;
    if (!TX_START && !clocksReceiver) return this.stop();
    const format = (state.format ??= formatOf(regs, 'TX'));
    this.slotEdges.listen(TX_SLAVE_MOD === 1);
    const hasData = TX_START && !this.ports.queue.isExhausted;
    if (hasData) state.isStarved = false;
    if (!TX_SLAVE_MOD && (hasData || !regs.CONF1.TX_STOP_EN)) this.frameClock.start(format);
  }

  stop(): void {
    Object.assign(this.state, { format: undefined, isStarved: true, frame: undefined, shifting: undefined });
    this.slotEdges.listen(false);
    this.frameClock.stop();
    this.asMaster.stop();
    this.asSlave.stop();
  }

  /** Up to `frames` frames, as the bytes on the wire. */
  private fetch(format: Format, frames: number): Uint8Array {
    const { regs, ports } = this;
    const stride = storedFrameBytes(format);
    const available = regs.CONF.TX_START && regs.FIFO_CONF.DSCR_EN ? ports.queue.peek(frames * stride).length : 0;
    const stored = ports.queue.take(available - (available % stride));
    this.state.isStarved = stored.length === 0;
    if (this.state.isStarved && regs.CONF.TX_START) regs.INT_RAW.TX_REMPTY = 1;
    return framesToWire(stored, format, regs);
  }

  private sendFrames(): void {
    const { format } = this.state;
    if (!format) return;
    const frames = Math.floor(RUN_BYTES / storedFrameBytes(format));
    const fetched = this.fetch(format, frames);
    if (fetched.length === 0 && this.regs.CONF1.TX_STOP_EN) return this.frameClock.stop();
    const data = fetched.length > 0 ? fetched : new Uint8Array(frames * 2 * format.sampleBytes);
    this.asMaster.start({ cycles: data.length * 8, sampleLevel: 1, send: { lines: DATA_LINE, data } });
  }

  private sendSlot(level: Level): void {
    const { state } = this;
    const { format, shifting } = state;
    if (!format) return;
    const { sampleBytes, lead, isShortSync } = format;
    const isFirst = level === format.firstLevel;
    if (isFirst) state.frame = this.fetch(format, 1);
    if (!state.frame || (isShortSync && !isFirst)) return;
    const slot = isShortSync ? state.frame : state.frame.subarray(isFirst ? 0 : sampleBytes).subarray(0, sampleBytes);
    // Where WS leads, the bit that was next in the old slot goes out first. Zeros follow the sample.
    const { cycles } = this.asSlave.takeRun();
    const carried = shifting ? bitAt(shifting, cycles) : 0;
    const data = Uint8Array.of(...slot, 0).map((byte, index, bytes) =>
      lead ? ((index === 0 ? carried : bytes[index - 1]) << 7) | (byte >> 1) : byte,
    );
    state.shifting = data;
    this.asSlave.start({ cycles: data.length * 8, sampleLevel: 1, send: { lines: DATA_LINE, data: data.slice() } });
  }
}
