import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import { HIGH, waveform } from '../../core/waveform';
import { Wire } from '../../core/wire';
import { dataOf, frameBits, frameEdges, type Format, type UartRegisters } from './format';
import type { UartFifo } from './ram';

export interface TransmitterPorts {
  readonly clock: Clock;
  readonly fifo: UartFifo;
  format(): Format;
  onSent(byte: number): void;
}

/** An IrDA pulse begins with the ninth sixteenth of its bit. */
const IRDA_PULSE_START = 8 / 16;

/** Sends each frame as one waveform, so that a byte costs one event. */
export class Transmitter {
  /** Idle high, and low for a 0 or an IrDA pulse. */
  readonly line: Wire;
  private readonly state;
  private readonly end: CycleTimer;
  private readonly idle: CycleTimer;

  constructor(
    host: PartHost,
    private readonly regs: UartRegisters,
    private readonly ports: TransmitterPorts,
  ) {
    this.line = new Wire(host.sim, HIGH);
    this.state = host.keep({
      sending: 'nothing' as 'nothing' | 'byte' | 'break' | 'pause',
      byte: 0,
      breakIsDue: false,
      /** In clock cycles: where this waveform began and ends, and its edges counted from that beginning. */
      start: 0,
      end: -1,
      edges: [] as readonly number[],
      /** The part of a cycle that the fractional divider carries to the next frame. */
      carry: 0,
    });
    this.end = host.cycleTimer(ports.clock, () => this.finish());
    this.idle = host.cycleTimer(ports.clock, () => (regs.INT_RAW.TX_BRK_IDLE_DONE = 1));
    ports.clock.onChange(() => this.drive());
  }

  get isFree(): boolean {
    return this.state.sending === 'nothing';
  }

  get isSending(): boolean {
    return this.state.sending === 'byte' || this.state.sending === 'break';
  }

  /** The byte now on the line. */
  get byte(): number | undefined {
    return this.state.sending === 'byte' ? this.state.byte : undefined;
  }

  send(byte: number): void {
    const format = this.ports.format();
    const data = (this.state.byte = dataOf(format, byte));
    this.begin('byte', format.irda ? this.irdaPulses(format, data) : frameEdges(format, data), format.length);
  }

  /** A break follows data: there is one for each run of bytes. */
  sendBreakIfDue(): void {
    if (!this.state.breakIsDue || !this.regs.CONF0.TXD_BRK) return;
    const length = this.regs.IDLE_CONF.TX_BRK_NUM;
    this.state.breakIsDue = false;
    this.begin('break', length > 0 ? [0, length] : [], length);
  }

  /** Lays the waveform out at the clock's present rate. A stopped clock freezes the line. */
  drive(): void {
    const { clock } = this.ports;
    const { start, edges } = this.state;
    if (!this.isSending) return this.line.drive(HIGH);
    if (!clock.running) return this.line.set(this.line.level);
    const offsets = edges.map((cycles) => cycles * clock.period);
    this.line.drive(waveform(1, clock.timeOf(start), offsets));
  }

  private irdaPulses(format: Format, data: number): number[] {
    const bits = frameBits(format, data);
    const width = (2 + this.regs.CONF0.IRDA_WCTL) / 16;
    const edges: number[] = [];
    for (let position = 0; position < format.stopPosition; position++) {
      if (!((bits >> position) & 1)) edges.push(position + IRDA_PULSE_START, position + IRDA_PULSE_START + width);
    }
    return edges;
  }

  private begin(sending: 'byte' | 'break' | 'pause', edges: number[], length: number): void {
    const { state } = this;
    const { divider } = this.ports.format();
    const { cycles } = this.ports.clock;
    const followsOn = state.end === cycles;
    const carry = followsOn ? state.carry : 0;
    state.sending = sending;
    state.start = followsOn ? cycles : cycles + 1;
    state.edges = edges.map((bits) => Math.floor(carry + bits * divider));
    state.end = state.start + Math.floor(carry + length * divider);
    state.carry = (carry + length * divider) % 1;
    this.end.atCycle(state.end);
    this.idle.cancel();
    this.drive();
  }

  private finish(): void {
    const { state, ports } = this;
    const { INT_RAW, IDLE_CONF } = this.regs;
    const finished = state.sending;
    state.sending = 'nothing';
    if (finished === 'pause') {
      INT_RAW.TX_BRK_IDLE_DONE = 1;
    } else if (finished === 'break') {
      INT_RAW.TX_BRK_DONE = 1;
      this.begin('pause', [], IDLE_CONF.TX_IDLE_NUM);
    } else {
      state.breakIsDue = true;
      ports.onSent(state.byte);
      if (ports.fifo.count > 0) return;
      INT_RAW.TX_DONE = 1;
      this.idle.afterCycles(Math.ceil(IDLE_CONF.TX_IDLE_NUM * ports.format().divider));
    }
  }
}
