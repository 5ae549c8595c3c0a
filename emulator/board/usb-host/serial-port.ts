import type { Simulation } from '../../core/simulation';
import { fromMicroseconds, fromMilliseconds, type Ticks } from '../../core/time';
import type { Console } from '../console';
import type { SerialPortInfo } from './descriptors';
import type { DevicePort } from './device-port';
import { Trigger } from './trigger';

/** A 64-byte packet with its token and handshake, at 12 Mbit/s. */
const PACKET_TIME = fromMicroseconds(52);
const FRAME = fromMilliseconds(1);
/** As at 115200 baud. Faster typing overruns the small buffers of interpreters. */
const TYPED_BYTE_TIME = fromMicroseconds(87);
/** A bootloader can open the port too, and would swallow what was typed ahead for the application. */
const TYPE_AHEAD_HOLD = fromMilliseconds(500);

/** Joins the two bulk endpoints of a CDC ACM port to the console. */
export class SerialPort {
  private readonly state;
  private readonly triggers: readonly Trigger[];

  constructor(
    private readonly sim: Simulation,
    private readonly device: DevicePort,
    private readonly console: Console,
  ) {
    this.state = sim.keep({
      allowsTyping: false,
      address: 0,
      port: undefined as SerialPortInfo | undefined,
      holdsTypingUntil: 0,
    });
    this.triggers = [
      new Trigger(
        sim,
        () => (this.isReady('in') ? PACKET_TIME : undefined),
        () => this.read(),
      ),
      new Trigger(
        sim,
        () => this.typingDelay,
        () => this.write(),
      ),
    ];
    console.onInput(() => this.check());
    device.onChange(() => this.check());
  }

  /** Reading starts at once, because some drivers send without waiting for DTR. */
  open(address: number, port: SerialPortInfo): void {
    const holdsTypingUntil = this.console.typed.length > 0 ? this.sim.now + TYPE_AHEAD_HOLD : 0;
    Object.assign(this.state, { address, port, holdsTypingUntil, allowsTyping: false });
    this.console.port = 'usb';
  }

  allowTyping(): void {
    this.state.allowsTyping = true;
    this.check();
  }

  close(): void {
    if (!this.state.port) return;
    this.state.port = undefined;
    this.console.port = 'uart';
  }

  private check(): void {
    for (const trigger of this.triggers) trigger.check();
  }

  private isReady(token: 'in' | 'out'): boolean {
    const { port, address } = this.state;
    if (!port) return false;
    return this.device.handshake(token, address, (token === 'in' ? port.input : port.output).number) === 'ack';
  }

  private get typingDelay(): Ticks | undefined {
    if (!this.state.allowsTyping || this.console.typed.length === 0 || !this.isReady('out')) return undefined;
    return Math.max(FRAME, this.state.holdsTypingUntil - this.sim.now);
  }

  private read(): void {
    const { port } = this.state;
    if (port) this.console.printFromUsb(this.device.in(port.input.number));
  }

  private write(): void {
    const { port } = this.state;
    if (!port) return;
    const { number, packetSize } = port.output;
    const { typed } = this.console;
    // A driver that waits for several packets sees typing only after a short one, so never end on a full one.
    const packet = typed.slice(0, typed.length === packetSize ? Math.max(1, packetSize - 1) : packetSize);
    this.state.holdsTypingUntil = this.sim.now + packet.length * TYPED_BYTE_TIME;
    this.console.take(packet.length);
    this.device.out(number, packet);
  }
}
