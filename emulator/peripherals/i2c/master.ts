import { I2C_REGISTERS } from '../../chip/registers/i2c';
import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Level } from '../../core/waveform';
import type { Buffers, I2cRegisters } from './buffers';
import type { I2cBus } from './bus';
import { ACK_BIT, BYTE_STATES, byteStatus, noteByteDone } from './byte-status';
import { MasterTiming } from './master-timing';

const OP_CODES = I2C_REGISTERS.COMDn.fields.OP_CODE.values;

/** `abort` is the STOP after a wrong answer. `clear` and `clearStop` are the two parts of a bus clear. */
type Task = 'none' | 'start' | 'write' | 'read' | 'stop' | 'abort' | 'clear' | 'clearStop';

/** Runs the command list. */
export class Master {
  readonly timing: MasterTiming;
  private readonly state;

  constructor(
    host: PartHost,
    private readonly regs: I2cRegisters,
    clock: Clock,
    private readonly bus: I2cBus,
    private readonly buffers: Buffers,
  ) {
    this.state = host.keep({
      task: 'none' as Task,
      command: 0,
      /** Bytes of this command, or pulses of a bus clear, still to go. */
      left: 0,
      bit: 0,
      byte: 0,
      isAddress: false,
      startIsPending: false,
    });
    this.timing = new MasterTiming(host, regs, clock, bus, {
      onSample: (level) => this.sampled(level),
      onSymbolSent: () => this.symbolSent(),
    });
  }

  get isRunning(): boolean {
    return this.state.task !== 'none';
  }

  get status(): number {
    const { task, isAddress, bit } = this.state;
    if (task === 'read') return byteStatus('receive', bit);
    return task === 'write' ? byteStatus(isAddress ? 'address' : 'send', bit) : BYTE_STATES.IDLE;
  }

  /** Drops everything, without touching the lines. */
  reset(): void {
    Object.assign(this.state, { task: 'none', startIsPending: false });
    this.regs.SCL_SP_CONF.SCL_RST_SLV_EN = 0;
    this.timing.reset();
  }

  /** A start during a bus clear waits for it. One during a transfer is ignored. */
  start(): void {
    const { state, regs } = this;
    state.startIsPending = state.task === 'clear' || state.task === 'clearStop';
    if (this.isRunning) return;
    regs.SR.TIME_OUT = regs.SR.ARB_LOST = 0;
    if (!this.timing.holdsBus) this.buffers.seek(0);
    this.run(0);
  }

  /** Begins a bus clear, if one is asked for and the master is idle. */
  clearBusIfAsked(): void {
    const { SCL_RST_SLV_EN, SCL_RST_SLV_NUM } = this.regs.SCL_SP_CONF;
    if (!SCL_RST_SLV_EN || this.isRunning) return;
    this.state.left = SCL_RST_SLV_NUM;
    this.pulse();
  }

  private get command(): I2cRegisters['COMDn'][number] {
    return this.regs.COMDn[this.state.command];
  }

  private run(index: number): void {
    const { state, timing } = this;
    if (index === this.regs.COMDn.length) return this.rest();
    state.command = index;
    const { OP_CODE, BYTE_NUM } = this.command;
    if (OP_CODE === OP_CODES.RSTART) return this.send('start');
    if (OP_CODE === OP_CODES.STOP) return timing.holdsBus ? this.send('stop') : this.stopped();
    if (OP_CODE === OP_CODES.END) {
      this.command.COMMAND_DONE = this.regs.INT_RAW.END_DETECT = 1;
      return this.rest();
    }
    if (OP_CODE > OP_CODES.END) return this.rest();
    state.task = OP_CODE === OP_CODES.WRITE ? 'write' : 'read';
    state.left = BYTE_NUM;
    this.nextByte();
  }

  private send(task: 'start' | 'stop' | 'abort' | 'clearStop'): void {
    this.state.task = task;
    this.timing.send(task === 'start' ? 'start' : 'stop');
  }

  private nextCommand(): void {
    this.command.COMMAND_DONE = 1;
    this.run(this.state.command + 1);
  }

  private nextByte(): void {
    const { state } = this;
    if (state.left-- === 0) return this.nextCommand();
    state.bit = 0;
    state.byte = state.task === 'write' ? this.buffers.takeForBus() : 0;
    this.timing.send('bit', this.levelToSend);
  }

  private get levelToSend(): number {
    const { task, bit, byte } = this.state;
    if (task === 'write') return bit === ACK_BIT ? 1 : (byte >> (7 - bit)) & 1;
    if (bit < ACK_BIT) return 1;
    return this.command.ACK_VALUE | (this.buffers.rxIsFull ? this.regs.CTR.RX_FULL_ACK_LEVEL : 0);
  }

  private sampled(level: Level): void {
    const { state } = this;
    const { CTR, SR, INT_RAW } = this.regs;
    if (state.task === 'read' && state.bit < ACK_BIT) state.byte = (state.byte << 1) | level;
    if (state.task !== 'write') return;
    if (state.bit === ACK_BIT) {
      SR.RESP_REC = level;
    } else if (CTR.ARBITRATION_EN && level !== this.levelToSend) {
      SR.ARB_LOST = INT_RAW.ARBITRATION_LOST = 1;
      this.reset();
      this.bus.release();
    }
  }

  private symbolSent(): void {
    const { state } = this;
    switch (state.task) {
      case 'start':
        state.isAddress = true;
        return this.nextCommand();
      case 'stop':
      case 'abort':
        return this.stopped();
      case 'clear':
        return this.pulse();
      case 'clearStop':
        this.regs.SCL_SP_CONF.SCL_RST_SLV_EN = 0;
        state.task = 'none';
        if (state.startIsPending) this.start();
        return;
      default:
        if (++state.bit > ACK_BIT) return this.byteDone();
        if (state.bit === ACK_BIT && state.task === 'read') this.buffers.storeFromBus(state.byte);
        this.timing.send('bit', this.levelToSend);
    }
  }

  private byteDone(): void {
    const { ACK_CHECK_EN, ACK_EXP } = this.command;
    this.state.isAddress = false;
    noteByteDone(this.regs);
    if (this.state.task === 'read' || !ACK_CHECK_EN || this.regs.SR.RESP_REC === ACK_EXP) return this.nextByte();
    this.regs.INT_RAW.NACK = 1;
    this.send('abort');
  }

  private pulse(): void {
    if (this.state.left-- === 0) return this.send('clearStop');
    this.state.task = 'clear';
    this.timing.send('bit', 1);
  }

  private stopped(): void {
    if (this.state.task !== 'abort') this.command.COMMAND_DONE = 1;
    this.buffers.transferEnded();
    this.rest();
  }

  private rest(): void {
    this.state.task = 'none';
    this.clearBusIfAsked();
  }
}
