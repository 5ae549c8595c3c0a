import type { Timer } from '../core/scheduler';
import type { Simulation } from '../core/simulation';
import type { Ticks } from '../core/time';

/** True is asserted, which is low on the wire. */
export interface ControlLines {
  readonly dtr: boolean;
  readonly rts: boolean;
}

/** UART0, as the cable sees it. */
export interface CableEnd {
  /** Returns how long the frame takes. */
  startFrame(byte: number): Ticks;
  endFrame(byte: number): void;
}

/** `isMidPacket` is true if the byte is part of a packet for a flashing tool, and not its last. */
type CableListener = (byte: number, isMidPacket: boolean) => void;

const SLIP_END = 0xc0;

/**
 * The link between a tool such as esptool and UART0. Unlike typing on the console, it never goes to USB and does not
 * wait for the firmware: what arrives at a full FIFO, or at a UART with no clock, is lost.
 */
export class SerialCable {
  private readonly state;
  private readonly frameEnd: Timer;
  private readonly outputListeners: CableListener[] = [];
  private end?: CableEnd;
  private driveLines: (lines: ControlLines) => void = () => {};

  constructor(sim: Simulation) {
    this.state = sim.keep({ queue: [] as number[], isDownloading: false, hasTool: false, inPacket: false });
    this.frameEnd = sim.timer(() => {
      this.end?.endFrame(this.state.queue.shift() ?? 0);
      this.startNext();
    });
  }

  /** Bytes that have not arrived yet. */
  get backlog(): number {
    return this.state.queue.length;
  }

  /** A tool has spoken to the chip in download mode. */
  get isFlashing(): boolean {
    return this.state.isDownloading && this.state.hasTool;
  }

  /** For the host: each byte that UART0 sends. */
  onOutput(listener: CableListener): void {
    this.outputListeners.push(listener);
  }

  /** For UART0. */
  connect(end: CableEnd): void {
    this.end = end;
  }

  /** For the board's reset circuit. */
  connectLines(drive: (lines: ControlLines) => void): void {
    this.driveLines = drive;
  }

  setLines(lines: ControlLines): void {
    this.driveLines(lines);
  }

  send(bytes: readonly number[]): void {
    for (const byte of bytes) this.state.queue.push(byte);
    this.state.hasTool ||= bytes.length > 0;
    this.startNext();
  }

  /** What was meant for the chip before it was switched off is not for the next boot. */
  discard(): void {
    this.state.queue = [];
    this.frameEnd.cancel();
  }

  chipWasReset(isDownloading: boolean): void {
    Object.assign(this.state, { isDownloading, hasTool: false, inPacket: false });
  }

  /** Takes a byte from UART0. False if it is part of a packet for a flashing tool, which a terminal should not show. */
  carry(byte: number): boolean {
    const { state } = this;
    const isDelimiter = byte === SLIP_END && this.isFlashing;
    if (isDelimiter) state.inPacket = !state.inPacket;
    for (const listener of this.outputListeners) listener(byte, state.inPacket);
    return !isDelimiter && !state.inPacket;
  }

  private startNext(): void {
    const { queue } = this.state;
    if (this.end && queue.length > 0 && !this.frameEnd.armed) this.frameEnd.after(this.end.startFrame(queue[0]));
  }
}
