import type { Simulation } from '../core/simulation';

/**
 * The terminal at the other end of UART0 and of the USB serial port. Typed bytes wait here until the firmware has
 * read them, so none is lost while it boots, resets a FIFO or brings up USB.
 */
export class Console {
  private readonly state;
  private readonly outputListeners: ((byte: number) => void)[] = [];
  private readonly inputListeners: (() => void)[] = [];
  private peekUnsent: () => readonly number[] = () => [];

  constructor(sim: Simulation) {
    this.state = sim.keep({ typed: [] as number[], port: 'uart' as 'uart' | 'usb' });
  }

  /** For the host: each byte that the chip prints. */
  onOutput(listener: (byte: number) => void): void {
    this.outputListeners.push(listener);
  }

  /** For the chip's ports. */
  print(byte: number): void {
    for (const listener of this.outputListeners) listener(byte);
  }

  /** For the host: the bytes on their way out of UART0, oldest first. Looking changes nothing. */
  get unsent(): readonly number[] {
    return this.peekUnsent();
  }

  /** For UART0. */
  provideUnsent(peek: () => readonly number[]): void {
    this.peekUnsent = peek;
  }

  /** The host goes through `Machine.input`, which logs it. */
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

  private notify(): void {
    for (const listener of this.inputListeners) listener();
  }
}
