import { RMT, RMT_REGISTERS } from '../../chip/registers/rmt';
import type { Clock } from '../../core/clock';
import { Peripheral, type PerRegister, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine, Wire } from '../../core/wire';
import { ChannelRam } from './channel-ram';
import { Receiver } from './receiver';
import { Transmitter } from './transmitter';

type Registers = typeof RMT_REGISTERS;

export interface RmtPorts {
  readonly apb: Clock;
  readonly refTick: Clock;
  readonly interrupt: InterruptLine;
  input(channel: number): Wire;
  output(channel: number): Wire;
}

interface Channel {
  readonly source: Clock;
  readonly ticks: Clock;
  readonly ram: ChannelRam;
  readonly transmitter: Transmitter;
  readonly receiver: Receiver;
}

const State = RMT_REGISTERS.CHnSTATUS.fields.STATE.values;

/** Four channels that send or receive pulse codes in a shared RAM. */
export class Rmt extends Peripheral<Registers> {
  private readonly sampling = this.clock();
  private readonly channels: readonly Channel[];
  /** The channels that have been started, and wait for the rest of their group. */
  private readonly state = this.keep({ started: this.regs.CHnCONF1.map(() => false) });

  protected override readonly onWrite: WriteHandlers<Registers> = {
    CHnDATA: ({ index, value }) => {
      if (this.allowsAccess('FIFO')) this.channels[index].ram.push(value);
      this.planAll();
    },
    CHnCONF0: ({ index }) => this.configure(index),
    CHnCONF1: ({ index }) => this.control(index),
    CHnCARRIER_DUTY: ({ index }) => this.channels[index].transmitter.plan(),
    CHn_TX_LIM: ({ index }) => {
      const { transmitter } = this.channels[index];
      if (this.regs.CHn_TX_LIM[index].LOOP_COUNT_RESET) transmitter.resetLoopCount();
      transmitter.plan();
    },
    INT_CLR: () => this.channels.forEach(({ transmitter }) => transmitter.isSending && transmitter.plan()),
    APB_CONF: () => {
      if (!this.channels[0].ram.isPowered) for (const cell of this.regs.RAMn) cell.word = 0;
      this.planAll();
    },
    TX_SIM: () => this.startChannels(),
    REF_CNT_RST: () =>
      this.channels.forEach(({ ticks }, n) => this.regs.REF_CNT_RST.REF_CNT_RST_CHn[n] && ticks.restartCycle()),
    RAMn: ({ index }) =>
      this.channels.forEach(({ transmitter }) => transmitter.hasPlanned(index) && transmitter.plan(index)),
  };

  protected override readonly onRead: PerRegister<Registers, void> = {
    CHnDATA: (n) => this.allowsAccess('FIFO') && this.channels[n].ram.pop(),
    RAMn: () => this.allowsAccess('DIRECT'),
  };

  protected override readonly writable: PerRegister<Registers, boolean> = {
    RAMn: () => this.allowsAccess('DIRECT') && this.channels[0].ram.isPowered,
  };

  protected override readonly live: LiveFields<Registers> = {
    CHnDATA: { DATA: (n) => this.channels[n].ram.head },
    CHnSTATUS: {
      MEM_WADDR_EX: (n) => this.channels[n].receiver.writeAddress,
      MEM_RADDR_EX: (n) => this.channels[n].transmitter.readAddress,
      STATE: (n) => {
        const { transmitter, receiver } = this.channels[n];
        return transmitter.isSending ? State.SEND : receiver.isReceiving ? State.RECEIVE : State.IDLE;
      },
    },
  };

  constructor(
    sim: Simulation,
    private readonly ports: RmtPorts,
  ) {
    super(RMT, sim);
    this.sampling.follow(ports.apb);
    this.channels = this.regs.CHnCONF0.map((_, n) => this.createChannel(n));
  }

  override write(offset: number, value: number): void {
    for (const { transmitter } of this.channels) transmitter.catchUp();
    super.write(offset, value);
  }

  protected override onReset(): void {
    this.channels.forEach(({ ram }, n) => {
      ram.resetFifo();
      this.configure(n);
    });
  }

  protected override update(): void {
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private createChannel(n: number): Channel {
    const { host, regs, ports } = this;
    const source = this.clock();
    const ticks = this.clock();
    const ram = new ChannelRam(regs, n);
    const transmitter = new Transmitter(host, regs, n, { source, ticks, ram, output: ports.output(n) });
    const receiver = new Receiver(host, regs, n, { apb: this.sampling, ticks, ram, input: ports.input(n) });
    this.sampling.onChange(() => receiver.configure());
    ticks.onChange(() => {
      transmitter.catchUp();
      transmitter.plan();
      this.update();
    });
    return { source, ticks, ram, transmitter, receiver };
  }

  private configure(n: number): void {
    const { source, ticks, transmitter, receiver } = this.channels[n];
    source.follow(this.regs.CHnCONF1[n].REF_ALWAYS_ON ? this.ports.apb : this.ports.refTick);
    ticks.follow(source, this.regs.CHnCONF0[n].DIV_CNT || 256);
    transmitter.plan();
    receiver.configure();
  }

  private control(n: number): void {
    const { ram, transmitter, receiver } = this.channels[n];
    const control = this.regs.CHnCONF1[n];
    if (control.APB_MEM_RST) ram.resetFifo();
    if (control.MEM_WR_RST) receiver.rewind();
    if (control.MEM_RD_RST) transmitter.rewind();
    if (control.TX_STOP) transmitter.stop();
    this.state.started[n] = !control.TX_STOP && (this.state.started[n] || control.TX_START === 1);
    this.configure(n);
    this.startChannels();
  }

  private startChannels(): void {
    const { TX_SIM_EN, TX_SIM_CHn } = this.regs.TX_SIM;
    const { started } = this.state;
    const groupWaits = TX_SIM_EN && TX_SIM_CHn.some((isMember, n) => isMember && !started[n]);
    this.channels.forEach(({ transmitter }, n) => {
      if (!started[n] || (groupWaits && TX_SIM_CHn[n])) return;
      started[n] = false;
      transmitter.start();
      transmitter.plan();
    });
  }

  private planAll(): void {
    for (const { transmitter } of this.channels) transmitter.plan();
  }

  /** It reports an access of the kind that is switched off. */
  private allowsAccess(kind: 'FIFO' | 'DIRECT'): boolean {
    const needed = RMT_REGISTERS.APB_CONF.fields.APB_FIFO_MASK.values[kind];
    if (this.regs.APB_CONF.APB_FIFO_MASK === needed) return true;
    this.sim.findings.report({
      id: 'rmt-ram-access-mode',
      cause: `The RMT's RAM was accessed ${needed ? 'directly' : 'through a FIFO port'}, which is switched off.`,
      fix: `${needed ? 'Set' : 'Clear'} APB_FIFO_MASK in RMT.APB_CONF first.`,
    });
    return false;
  }
}
