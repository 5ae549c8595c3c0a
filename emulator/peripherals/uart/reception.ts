import type { Console } from '../../board/console';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Wire } from '../../core/wire';
import { AtPattern } from './at-pattern';
import { BaudCheck } from './baud-check';
import { ConsoleInput } from './console-input';
import { dataOf, type Format, type UartRegisters } from './format';
import type { UartFifo } from './ram';
import { Receiver, type Frame } from './receiver';
import type { SoftwareFlow } from './software-flow';
import type { Transmitter } from './transmitter';

export interface ReceptionPorts {
  readonly name: string;
  readonly clock: Clock;
  readonly line: Wire;
  readonly typedLine: Wire;
  readonly fifo: UartFifo;
  readonly flow: SoftwareFlow;
  readonly transmitter: Transmitter;
  readonly console?: Console;
  format(): Format;
  /** The line has gone quiet, or carried a break that is now the newest byte in the FIFO. */
  onBoundary(kind: 'idle' | 'break'): void;
}

/** What becomes of frames from the line or the console: errors, the FIFO, patterns and timeouts. */
export class Reception {
  private readonly state;
  private readonly receiver: Receiver;
  private readonly typing?: ConsoleInput;
  private readonly pattern: AtPattern;
  private readonly timeout: CycleTimer;
  private readonly idle: CycleTimer;

  constructor(
    private readonly host: PartHost,
    private readonly regs: UartRegisters,
    private readonly ports: ReceptionPorts,
  ) {
    const { clock, console, fifo, format, line } = ports;
    /** In RS-485 mode, the byte that was being sent when this frame began. */
    this.state = host.keep({ echoOf: undefined as number | undefined });
    this.pattern = new AtPattern(host, regs);
    const baudCheck = new BaudCheck(host, ports.name, () => clock.hz / format().divider);
    const check = (frame?: Frame): unknown => regs.AUTOBAUD.AUTOBAUD_EN || baudCheck.note(frame);
    this.receiver = new Receiver(host, {
      clock,
      line,
      format,
      onStart: () => this.lineStarted(),
      onFrame: (frame) => {
        if (this.state.echoOf === undefined) check(frame);
        else this.checkEcho(frame);
        this.accept(frame, format().length - format().stopPosition - 0.5);
      },
      onGlitch: () => {
        regs.INT_RAW.GLITCH_DET = 1;
        check();
        this.awaitIdle(0);
      },
    });
    this.typing =
      console &&
      new ConsoleInput(host, {
        console,
        clock,
        fifo,
        line: ports.typedLine,
        format,
        isListening: () => !regs.CONF0.LOOPBACK,
        onStart: () => this.started(),
        onByte: (byte) => this.accept({ byte: dataOf(format(), byte) }, 0),
      });
    this.timeout = host.cycleTimer(clock, () => (regs.INT_RAW.RXFIFO_TOUT = 1));
    this.idle = host.cycleTimer(clock, () => ports.onBoundary('idle'));
  }

  get isBusy(): boolean {
    return this.receiver.isBusy || (this.typing?.isBusy ?? false);
  }

  reset(): void {
    this.receiver.hunt();
  }

  holdFifoInReset(held: boolean): void {
    this.ports.fifo.holdInReset(held);
    if (held) this.typing?.fifoWasReset();
  }

  pop(): number {
    const byte = this.ports.fifo.pop();
    this.typing?.fifoWasRead();
    return byte;
  }

  /** Whether hardware flow control is telling the far end to wait. */
  get holdsSenderOff(): boolean {
    return this.regs.CONF1.RX_FLOW_EN === 1 && this.ports.fifo.count > this.regs.MEM_CONF.RX_FLOW_THRHD;
  }

  update(): void {
    const { CONF1, INT_RAW, MEM_CONF } = this.regs;
    const { count } = this.ports.fifo;
    this.typing?.update();
    if (count === 0) return this.timeout.cancel();
    if (count >= CONF1.RXFIFO_FULL_THRHD) INT_RAW.RXFIFO_FULL = 1;
    const isPaused = this.isBusy || (CONF1.RX_TOUT_FLOW_DIS && this.holdsSenderOff);
    if (!CONF1.RX_TOUT_EN || INT_RAW.RXFIFO_TOUT || isPaused) this.timeout.cancel();
    else if (!this.timeout.armed) this.timeout.afterCycles(this.cyclesIn(MEM_CONF.RX_TOUT_THRHD));
  }

  private cyclesIn(bits: number): number {
    return Math.ceil(bits * this.ports.format().divider);
  }

  private lineStarted(): boolean {
    const { RS485_EN, RS485TX_RX_EN } = this.regs.RS485_CONF;
    const { transmitter } = this.ports;
    if (RS485_EN && !RS485TX_RX_EN && transmitter.isSending) return false;
    this.state.echoOf = RS485_EN ? transmitter.byte : undefined;
    this.started();
    return true;
  }

  private started(): void {
    this.idle.cancel();
    this.pattern.frameStarted();
  }

  private checkEcho({ byte, parityError, frameError, isBreak }: Frame): void {
    const { INT_RAW } = this.regs;
    if (byte !== this.state.echoOf) INT_RAW.RS485_CLASH = 1;
    if (parityError) INT_RAW.RS485_PARITY_ERR = 1;
    if (frameError || isBreak) INT_RAW.RS485_FRM_ERR = 1;
  }

  /** `bitsLeft` is how much of the stop bits is still to come. */
  private accept({ byte, parityError, frameError, isBreak }: Frame, bitsLeft: number): void {
    const { CONF0, INT_RAW } = this.regs;
    const { clock, fifo, flow } = this.ports;
    if (parityError) INT_RAW.PARITY_ERR = 1;
    if (frameError) INT_RAW.FRM_ERR = 1;
    if (isBreak) INT_RAW.BRK_DET = 1;
    const isDropped = parityError || frameError || isBreak ? CONF0.ERR_WR_MASK : flow.swallows(byte);
    if (!isDropped && !fifo.push(byte) && !CONF0.RXFIFO_RST) INT_RAW.RXFIFO_OVF = 1;
    if (isBreak) this.ports.onBoundary('break');
    const bitTime = this.ports.format().divider * clock.period;
    this.pattern.frameEnded(byte, this.host.sim.now + bitsLeft * bitTime, bitTime);
    this.awaitIdle(bitsLeft);
  }

  private awaitIdle(bitsLeft: number): void {
    this.idle.afterCycles(this.cyclesIn(bitsLeft + this.regs.IDLE_CONF.RX_IDLE_THRHD) + 1);
  }
}
