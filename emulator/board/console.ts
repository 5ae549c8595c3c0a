import type { Timer } from '../core/scheduler';
import type { Simulation } from '../core/simulation';
import { fromMicroseconds } from '../core/time';
import { SerialCable, type ControlLines } from './serial-cable';

const NEWLINE = 0x0a;
/** An unfinished line from USB waits this long, and again while UART0 is busy: in all, 200 bytes at 115200 baud. */
const WAIT = fromMicroseconds(50);
const MAX_WAITS = 350;

/** What comes from the other end of the serial cable. */
export interface SerialInput {
  readonly kind: 'serial';
  readonly bytes: readonly number[];
  /** The bytes are a tool's, for the `SerialCable`, and not typed. */
  readonly fromTool?: boolean;
  /** Set before the bytes are sent. */
  readonly lines?: ControlLines;
}

/**
 * The terminal at the other end of UART0 and of the USB serial port. Typed bytes wait here until the firmware has
 * read them, so none is lost while it boots, resets a FIFO or brings up USB.
 */
export class Console {
  readonly cable: SerialCable;
  private readonly state;
  private readonly patience: Timer;
  private readonly outputListeners: ((byte: number) => void)[] = [];
  private readonly inputListeners: (() => void)[] = [];
  private peekUnsent: () => readonly number[] = () => [];

  constructor(sim: Simulation) {
    this.cable = new SerialCable(sim);
    this.state = sim.keep({
      typed: [] as number[],
      port: 'uart' as 'uart' | 'usb',
      held: [] as number[],
      waits: 0,
      inUartLine: false,
    });
    this.patience = sim.timer(() => {
      const waitsOn = this.unsent.length > 0 && ++this.state.waits < MAX_WAITS;
      if (waitsOn) this.patience.after(WAIT);
      else this.release(Infinity);
    });
  }

  /** For the host: each byte that the chip prints. */
  onOutput(listener: (byte: number) => void): void {
    this.outputListeners.push(listener);
  }

  /** For UART0. */
  print(byte: number): void {
    if (!this.cable.carry(byte)) return;
    this.show(byte);
    this.state.inUartLine = byte !== NEWLINE;
    this.releaseLines();
  }

  /** For USB. Some firmware prints to both ports at once, so this text waits a little to keep the lines of each whole. */
  printFromUsb(bytes: Iterable<number>): void {
    this.state.held.push(...bytes);
    this.releaseLines();
    if (this.state.held.length > 0 && !this.patience.armed) this.patience.after(WAIT);
  }

  /** For the host: the bytes on their way out of UART0, oldest first. Looking changes nothing. */
  get unsent(): readonly number[] {
    return this.cable.isFlashing ? [] : this.peekUnsent();
  }

  /** For UART0. */
  provideUnsent(peek: () => readonly number[]): void {
    this.peekUnsent = peek;
  }

  /** The host goes through `Machine.input`, which logs it. */
  apply({ bytes, fromTool, lines }: SerialInput): void {
    if (lines) this.cable.setLines(lines);
    if (fromTool) this.cable.send(bytes);
    else this.type(bytes);
  }

  type(bytes: readonly number[]): void {
    for (const byte of bytes) this.state.typed.push(byte);
    this.notify();
  }

  /** Bytes that the firmware has not read yet, oldest first. */
  get typed(): readonly number[] {
    return this.state.typed;
  }

  /** The firmware has read this many. */
  take(count: number): void {
    this.state.typed.splice(0, count);
  }

  /** Where typed bytes go: to USB while its serial port is open. */
  get port(): 'uart' | 'usb' {
    return this.state.port;
  }

  set port(port: 'uart' | 'usb') {
    this.state.port = port;
    this.notify();
  }

  /** For the chip's ports: there is new input, or it now goes to another port. */
  onInput(listener: () => void): void {
    this.inputListeners.push(listener);
  }

  private releaseLines(): void {
    const { held, inUartLine } = this.state;
    if (held.length === 0 || (inUartLine && this.unsent.length > 0)) return;
    this.release(held.lastIndexOf(NEWLINE) + 1);
  }

  private release(count: number): void {
    for (const byte of this.state.held.splice(0, count)) this.show(byte);
    if (this.state.held.length > 0) return;
    this.state.waits = 0;
    this.patience.cancel();
  }

  private show(byte: number): void {
    for (const listener of this.outputListeners) listener(byte);
  }

  private notify(): void {
    for (const listener of this.inputListeners) listener();
  }
}
