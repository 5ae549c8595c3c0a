import type { SettingsOf } from '../../config/parts';
import type { Simulation } from '../../core/simulation';
import { InputError } from '../../core/errors';
import { HIGH, type Level } from '../../core/waveform';
import { EdgeListener, Wire } from '../../core/wire';
import { BitTimer, type BitTiming } from '../../peripherals/twai/bit-timer';
import type { Frame } from '../../peripherals/twai/frame';
import { Protocol } from '../../peripherals/twai/protocol';
import type { Net } from '../net';
import { partHost } from './part-host';
import { partName } from './part-name';

const DEFAULT_BIT_RATE = 500_000;
const TIMING: BitTiming = { samplePoint: 16, length: 20, jumpWidth: 3 };
const TX_PULL_SIEMENS = 1 / 25_000;
const MAX_WAITING = 4096;

/** A transceiver on the chip's TX and RX pins, and one other node on its bus, which acknowledges every good frame. */
export class TwaiPeer {
  private readonly state;
  private readonly bitTimer: BitTimer;
  private readonly listeners: ((frame: Frame) => void)[] = [];

  constructor(
    sim: Simulation,
    readonly settings: SettingsOf<'twai-peer'>,
    nets: { readonly tx: Net; readonly rx: Net },
  ) {
    const state = (this.state = sim.keep({
      waiting: [] as Frame[],
      output: 1 as Level,
      sentCount: 0,
      receivedCount: 0,
      lastReceived: undefined as Frame | undefined,
    }));
    nets.tx.addDriver(partName(settings), { pullUp: TX_PULL_SIEMENS });
    const receiver = nets.rx.addDriver(partName(settings), { data: HIGH, enable: HIGH });
    const bus = new Wire(sim, HIGH);
    const resolve = (): void => bus.set(nets.tx.level & state.output);
    bus.onChange(() => receiver.drive(bus.waveform));
    new EdgeListener(sim, nets.tx.wire, resolve).listen(true);

    const protocol: Protocol = new Protocol(sim, {
      pending: () => state.waiting.at(0),
      isListenOnly: () => false,
      needsAcknowledgement: () => true,
      received: (frame) => this.receive(frame),
      sent: () => {
        state.waiting.shift();
        state.sentCount++;
      },
      lostArbitration: () => {},
      failed: () => {},
      countersChanged: () => protocol.hasLeft && protocol.join(),
    });
    this.bitTimer = new BitTimer(partHost(sim), protocol, {
      quanta: sim.clock().oscillate(this.bitRate * TIMING.length),
      input: bus,
      timing: () => TIMING,
      send: (level) => {
        state.output = level;
        resolve();
      },
    });
    protocol.join();
    this.bitTimer.wake();
  }

  get bitRate(): number {
    return this.settings.bitRate ?? DEFAULT_BIT_RATE;
  }

  get traffic(): { sent: number; waiting: number; received: number; lastReceived?: Frame } {
    const { sentCount: sent, waiting, receivedCount: received, lastReceived } = this.state;
    return { sent, waiting: waiting.length, received, lastReceived };
  }

  /** Frames go out in order, and each is repeated until it is acknowledged. */
  send(frame: Frame): void {
    if (this.state.waiting.length === MAX_WAITING)
      throw new InputError(
        `${MAX_WAITING} frames are waiting in ${partName(this.settings)}. Let time pass between them.`,
      );
    this.state.waiting.push(Object.freeze({ ...frame }));
    this.bitTimer.wake();
  }

  /** Called with each frame that it receives. */
  onFrame(listener: (frame: Frame) => void): void {
    this.listeners.push(listener);
  }

  private receive(frame: Frame): void {
    this.state.receivedCount++;
    this.state.lastReceived = Object.freeze(frame);
    for (const listener of this.listeners) listener(frame);
  }
}
