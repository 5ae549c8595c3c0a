import type { Console } from '../../board/console';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import { fromSeconds, type Ticks } from '../../core/time';
import { HIGH, waveform } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { dataOf, frameEdges, type Format } from './format';
import type { UartFifo } from './ram';

export interface ConsoleInputPorts {
  readonly console: Console;
  readonly clock: Clock;
  readonly fifo: UartFifo;
  /** Shows each typed frame to the parts that count edges. */
  readonly line: Wire;
  format(): Format;
  /** False while the receiver is not listening to the outside. */
  isListening(): boolean;
  onStart(): void;
  onByte(byte: number): void;
}

/** A tool's byte for a UART that has no clock, and so no rate to follow. */
const UNCLOCKED_BIT_TIME = fromSeconds(1 / 115_200);

/**
 * Feeds typed bytes to the receiver, a frame time apart and only while the FIFO has room. The console keeps each byte
 * until the firmware has read it, so one that a reset throws away arrives again. A tool's bytes come over
 * the cable at its own pace.
 */
export class ConsoleInput {
  private readonly state;
  private readonly arrival: CycleTimer;

  constructor(
    private readonly host: PartHost,
    private readonly ports: ConsoleInputPorts,
  ) {
    /** For each byte delivered but not read: how many reads of the FIFO it takes to pass it. */
    this.state = host.keep({ readsNeeded: [] as number[] });
    this.arrival = host.cycleTimer(ports.clock, () => this.deliver());
    ports.console.onInput(() => {
      if (ports.console.port !== 'uart') this.withdraw();
      host.update();
    });
    ports.console.cable.connect({
      startFrame: (byte) => this.startToolFrame(byte),
      endFrame: (byte) => {
        if (ports.clock.running && ports.isListening()) ports.onByte(byte);
        host.update();
      },
    });
  }

  get isBusy(): boolean {
    return this.arrival.armed || this.ports.console.cable.backlog > 0;
  }

  update(): void {
    const { clock, line } = this.ports;
    const byte = this.arrival.armed ? undefined : this.next;
    if (byte === undefined) return;
    const format = this.ports.format();
    if (clock.running) this.showFrame(byte, format.divider * clock.period);
    else line.drive(HIGH);
    this.arrival.afterCycles(Math.ceil(format.length * format.divider));
    this.ports.onStart();
  }

  fifoWasRead(): void {
    const { readsNeeded } = this.state;
    while (readsNeeded.length > 0 && readsNeeded[0] <= this.ports.fifo.state.read) {
      readsNeeded.shift();
      this.ports.console.take(1);
    }
  }

  fifoWasReset(): void {
    this.state.readsNeeded = [];
  }

  private startToolFrame(byte: number): Ticks {
    const { clock, format, onStart } = this.ports;
    const bitTime = clock.running ? format().divider * clock.period : UNCLOCKED_BIT_TIME;
    this.showFrame(byte, bitTime);
    onStart();
    this.host.update();
    return Math.ceil(format().length * bitTime);
  }

  private showFrame(byte: number, bitTime: number): void {
    const format = this.ports.format();
    const edges = frameEdges(format, dataOf(format, byte)).map((bits) => bits * bitTime);
    this.ports.line.drive(waveform(1, this.host.sim.now, edges));
  }

  private get next(): number | undefined {
    const { console, fifo } = this.ports;
    const index = this.state.readsNeeded.length;
    if (index >= console.typed.length || console.port !== 'uart') return undefined;
    return fifo.hasRoom && this.ports.isListening() ? console.typed[index] : undefined;
  }

  private deliver(): void {
    const byte = this.next;
    if (byte === undefined) return;
    this.ports.onByte(byte);
    this.state.readsNeeded.push(this.ports.fifo.state.written);
    this.fifoWasRead();
  }

  /** The unread bytes now belong to USB. Those at the end of the FIFO can be taken back, so none is read twice. */
  private withdraw(): void {
    const fifo = this.ports.fifo.state;
    while (fifo.written > fifo.read && this.state.readsNeeded.includes(fifo.written)) fifo.written--;
    this.fifoWasReset();
  }
}
