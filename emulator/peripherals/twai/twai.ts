import { twaiQuantaPerBit, twaiQuantumDivider } from '../../chip/bus-rules';
import { TWAI, TWAI_REGISTERS } from '../../chip/registers/twai';
import type { Clock } from '../../core/clock';
import { Peripheral, type PerRegister, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine, Wire } from '../../core/wire';
import { ClockOutput } from '../serial-shift/clock-output';
import { BitTimer } from './bit-timer';
import { frameFromBuffer, isAccepted, ReceiveFifo } from './buffers';
import type { Frame } from './frame';
import { Protocol, type BusError } from './protocol';

export interface TwaiPorts {
  readonly apb: Clock;
  readonly interrupt: InterruptLine;
  readonly tx: Wire;
  readonly rx: Wire;
  readonly busOff: Wire;
  readonly clockOut: Wire;
}

type Event = keyof typeof TWAI_REGISTERS.INT_RAW.fields;

const FILTER_BYTES = 8;
const FORCES_BUS_OFF = 255;
const UNDIVIDED = 255;
/** Longer than any frame, after which a working bus is idle. */
const PATIENCE_BITS = 200;
const CONNECT_A_BUS =
  'Add a twai-peer on its pins in esp32s2.json, with the same bit rate, or wire TX to RX for a self-test.';

/** The CAN 2.0 controller: registers, buffers and interrupts around a node of the bus. */
export class Twai extends Peripheral<typeof TWAI_REGISTERS> {
  private readonly state = this.keep({
    filter: new Uint8Array(FILTER_BYTES),
    txBuffer: new Uint8Array(TWAI_REGISTERS.DATA_n.repeat.count),
    request: undefined as Frame | undefined,
    isSelfReceived: false,
    isLastAttempt: false,
    wasPassive: false,
    holdsArbitrationCapture: false,
    holdsErrorCapture: false,
  });
  private readonly fifo = new ReceiveFifo(this.host);
  private readonly quanta = this.clock();
  private readonly patience = this.cycleTimer(this.quanta, () => this.reportStuckBus());
  private readonly outputClock = this.clock();
  private readonly clockOutput: ClockOutput;
  private readonly protocol: Protocol;
  private readonly bitTimer: BitTimer;

  protected override readonly live: LiveFields<typeof TWAI_REGISTERS> = {
    STATUS: {
      RX_BUF_ST: () => this.fifo.count > 0,
      TX_BUF_ST: () => !this.state.request,
      // Both are set while it waits for the bus to be idle.
      RX_ST: () => ['receiving', 'off'].includes(this.protocol.activity),
      TX_ST: () => ['sending', 'off'].includes(this.protocol.activity),
      MISS_ST: () => this.fifo.isNextMissed,
    },
    RX_ERR_CNT: { RX_ERR_CNT: () => this.protocol.counters.receive },
    TX_ERR_CNT: { TX_ERR_CNT: () => this.protocol.counters.transmit },
    DATA_n: { BYTE: (index) => (this.isInResetMode ? (this.state.filter.at(index) ?? 0) : this.fifo.byte(index)) },
    RX_MESSAGE_CNT: { RX_MESSAGE_COUNTER: () => this.fifo.count },
  };

  protected override readonly writable: PerRegister<typeof TWAI_REGISTERS, boolean> = {
    BUS_TIMING_0: () => this.isInResetMode,
    BUS_TIMING_1: () => this.isInResetMode,
    ERR_WARNING_LIMIT: () => this.isInResetMode,
    RX_ERR_CNT: () => this.isInResetMode,
    TX_ERR_CNT: () => this.isInResetMode,
    DATA_n: (index) => (this.isInResetMode ? index < FILTER_BYTES : !this.state.request),
  };

  protected override readonly onRead: PerRegister<typeof TWAI_REGISTERS, void> = {
    INT_RAW: () => (this.regs.INT_RAW.word = 0),
    ARB_LOST_CAP: () => (this.state.holdsArbitrationCapture = false),
    ERR_CODE_CAP: () => (this.state.holdsErrorCapture = false),
  };

  protected override readonly onWrite: WriteHandlers<typeof TWAI_REGISTERS> = {
    MODE: ({ previous }) => {
      if (this.isInResetMode) this.enterResetMode();
      else if (previous.RESET_MODE) this.leaveResetMode();
      this.bitTimer.wake();
    },
    CMD: () => this.obey(),
    BUS_TIMING_0: () => this.tune(),
    CLOCK_DIVIDER: () => this.tune(),
    RX_ERR_CNT: () => (this.protocol.counters.receive = this.regs.RX_ERR_CNT.RX_ERR_CNT),
    TX_ERR_CNT: () =>
      Object.assign(this.protocol.counters, { transmit: this.regs.TX_ERR_CNT.TX_ERR_CNT, isBusOff: false }),
    DATA_n: ({ index, value }) => ((this.isInResetMode ? this.state.filter : this.state.txBuffer)[index] = value),
  };

  constructor(
    sim: Simulation,
    private readonly ports: TwaiPorts,
  ) {
    super(TWAI, sim);
    const { MODE, BUS_TIMING_0, BUS_TIMING_1 } = this.regs;
    this.clockOutput = new ClockOutput(this.host, this.outputClock, ports.clockOut);
    this.protocol = new Protocol(this.host, {
      pending: () => this.state.request,
      isListenOnly: () => MODE.LISTEN_ONLY_MODE === 1,
      needsAcknowledgement: () => !MODE.SELF_TEST_MODE,
      received: (frame) => this.receive(frame),
      sent: (frame) => this.completeRequest(frame),
      lostArbitration: (bit) => this.noteLostArbitration(bit),
      failed: (error) => this.noteError(error),
      countersChanged: () => this.judgeCounters(),
    });
    this.bitTimer = new BitTimer(this.host, this.protocol, {
      quanta: this.quanta,
      input: ports.rx,
      timing: () => ({
        samplePoint: BUS_TIMING_1.TIME_SEG1 + 2,
        length: twaiQuantaPerBit(BUS_TIMING_1),
        jumpWidth: BUS_TIMING_0.SYNC_JUMP_WIDTH + 1,
      }),
      send: (level) => ports.tx.set(level),
    });
  }

  protected override onReset(): void {
    this.bitTimer.stop();
    this.tune();
    this.clockOutput.start();
  }

  protected override update(): void {
    const { INT_RAW, INT_ENA, STATUS } = this.regs;
    INT_RAW.RX = this.fifo.count > 0 ? INT_ENA.RX : 0;
    this.ports.interrupt.set(INT_RAW.word !== 0);
    this.ports.busOff.set(STATUS.BUS_OFF_ST);
  }

  private get isInResetMode(): boolean {
    return this.regs.MODE.RESET_MODE === 1;
  }

  private raise(event: Event): void {
    this.regs.INT_RAW[event] |= this.regs.INT_ENA[event];
  }

  private tune(): void {
    const { CD, CLOCK_OFF } = this.regs.CLOCK_DIVIDER;
    this.quanta.follow(this.ports.apb, twaiQuantumDivider(this.regs.BUS_TIMING_0));
    this.outputClock.follow(CLOCK_OFF ? undefined : this.ports.apb, CD === UNDIVIDED ? 1 : 2 * (CD + 1));
  }

  private enterResetMode(): void {
    this.regs.MODE.RESET_MODE = 1;
    this.regs.STATUS.OVERRUN_ST = 0;
    this.state.request = undefined;
    this.fifo.clear();
    this.protocol.leave();
    this.bitTimer.stop();
  }

  /** Counters that were written in reset mode take effect here. */
  private leaveResetMode(): void {
    if (this.protocol.counters.transmit === FORCES_BUS_OFF) return this.protocol.goBusOff();
    this.protocol.join();
    this.judgeCounters();
  }

  private obey(): void {
    const { state } = this;
    const { CMD, STATUS } = this.regs;
    if (CMD.RELEASE_BUF) this.fifo.release();
    if (CMD.CLR_OVERRUN) STATUS.OVERRUN_ST = 0;
    if ((CMD.TX_REQ || CMD.SELF_RX_REQ) && !state.request && !this.isInResetMode) {
      state.request = frameFromBuffer(state.txBuffer);
      state.isSelfReceived = !CMD.TX_REQ;
      state.isLastAttempt = CMD.ABORT_TX === 1;
      STATUS.TX_COMPLETE = 0;
      if (this.protocol.activity === 'off')
        this.patience.afterCycles(PATIENCE_BITS * twaiQuantaPerBit(this.regs.BUS_TIMING_1));
      this.bitTimer.wake();
    } else if (CMD.ABORT_TX) {
      state.isLastAttempt = true;
      if (!this.protocol.isSendingFrame) this.endAttempt();
    }
  }

  private receive(frame: Frame): void {
    const { MODE, STATUS } = this.regs;
    if (!isAccepted(frame, this.state.filter, MODE.RX_FILTER_MODE === 1) || this.fifo.add(frame)) return;
    if (!STATUS.OVERRUN_ST) this.raise('OVERRUN');
    STATUS.OVERRUN_ST = 1;
  }

  private completeRequest(frame: Frame): void {
    if (this.state.isSelfReceived) this.receive(frame);
    this.regs.STATUS.TX_COMPLETE = 1;
    this.state.isLastAttempt = true;
    this.endAttempt();
  }

  private endAttempt(): void {
    if (!this.state.isLastAttempt || !this.state.request) return;
    this.state.request = undefined;
    this.raise('TX');
  }

  private noteLostArbitration(bit: number): void {
    this.endAttempt();
    if (this.state.holdsArbitrationCapture) return;
    this.state.holdsArbitrationCapture = true;
    this.regs.ARB_LOST_CAP.ARB_LOST_CAP = bit;
    this.raise('ARB_LOST');
  }

  private noteError({ type, segment, isSender }: BusError): void {
    if (isSender) this.endAttempt();
    if (this.state.holdsErrorCapture) return;
    this.state.holdsErrorCapture = true;
    Object.assign(this.regs.ERR_CODE_CAP, { ECC_TYPE: type, ECC_SEGMENT: segment, ECC_DIRECTION: Number(!isSender) });
    this.raise('BUS_ERR');
  }

  private judgeCounters(): void {
    const { STATUS, ERR_WARNING_LIMIT } = this.regs;
    const { counters, isPassive } = this.protocol;
    const before = STATUS.word;
    if (counters.isBusOff && !STATUS.BUS_OFF_ST) this.reportBusOff();
    if (this.protocol.hasLeft) this.enterResetMode();
    STATUS.BUS_OFF_ST = Number(counters.isBusOff);
    STATUS.ERR_ST = Number(Math.max(counters.transmit, counters.receive) >= ERR_WARNING_LIMIT.ERR_WARNING_LIMIT);
    if (STATUS.word !== before) this.raise('ERR_WARN');
    if (isPassive !== this.state.wasPassive && !counters.isBusOff) this.raise('ERR_PASSIVE');
    this.state.wasPassive = isPassive;
  }

  private reportStuckBus(): void {
    if (!this.state.request || this.protocol.activity !== 'off' || this.ports.rx.level) return;
    this.sim.findings.report({
      id: 'twai-bus-stuck',
      place: TWAI.name,
      cause: 'TWAI cannot send: its RX pin stays low, so the bus never looks idle.',
      fix: CONNECT_A_BUS,
    });
  }

  private reportBusOff(): void {
    if (!this.state.request) return;
    this.sim.findings.report({
      id: 'twai-bus-off',
      place: TWAI.name,
      cause: 'TWAI has gone bus-off: again and again, its RX pin did not show what it sent.',
      fix: CONNECT_A_BUS,
    });
  }
}
