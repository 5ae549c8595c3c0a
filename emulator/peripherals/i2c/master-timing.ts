import { I2C_REGISTERS } from '../../chip/registers/i2c';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Level } from '../../core/waveform';
import type { I2cRegisters } from './buffers';
import type { I2cBus } from './bus';

const STATES = I2C_REGISTERS.SR.fields.SCL_STATE_LAST.values;

/** Each phase is named for what happens at its end. These are their values of SCL_STATE_LAST. */
const PHASES = {
  idle: STATES.IDLE,
  /** SCL is held low between symbols. */
  held: STATES.LOW,
  busFree: STATES.IDLE,
  setSda: STATES.FALLING,
  releaseScl: STATES.LOW,
  sclHigh: STATES.RISING,
  sample: STATES.HIGH,
  lowerScl: STATES.HIGH,
  start: STATES.START,
  startHeld: STATES.START,
  stop: STATES.STOP,
  stopSeen: STATES.STOP,
};

type Phase = keyof typeof PHASES;
type BusSymbol = 'bit' | 'start' | 'stop';

export interface MasterTimingEvents {
  /** SDA has been sampled, while SCL is still high. */
  onSample(level: Level): void;
  onSymbolSent(): void;
}

/** The manual's SCL_FSM: puts one START, bit or STOP on the bus, and waits for whoever holds SCL low. */
export class MasterTiming {
  private readonly state;
  private readonly timer: CycleTimer;

  constructor(
    host: PartHost,
    private readonly regs: I2cRegisters,
    private readonly clock: Clock,
    private readonly bus: I2cBus,
    private readonly events: MasterTimingEvents,
  ) {
    /** `releasedAt`, `lowerAt` and `freeAt` are cycle counts. */
    this.state = host.keep({
      phase: 'idle' as Phase,
      symbol: 'bit' as BusSymbol,
      sda: 1,
      releasedAt: 0,
      lowerAt: 0,
      freeAt: 0,
    });
    this.timer = host.cycleTimer(clock, () => this.endPhase());
  }

  get status(): number {
    return PHASES[this.state.phase];
  }

  get holdsBus(): boolean {
    return this.state.phase === 'held';
  }

  /** Only another device, or the lack of a pull-up, keeps it in these phases. */
  get isWaiting(): boolean {
    return !this.timer.armed && (this.state.phase === 'sclHigh' || this.state.phase === 'busFree');
  }

  reset(): void {
    this.state.phase = 'idle';
    this.timer.cancel();
  }

  send(symbol: BusSymbol, sda: number = symbol === 'stop' ? 0 : 1): void {
    Object.assign(this.state, { symbol, sda });
    if (symbol === 'start' && !this.holdsBus) {
      return this.enter('busFree', Math.max(1, this.state.freeAt - this.clock.cycles));
    }
    this.bus.setScl(0);
    this.enter('setSda', this.holdCycles);
  }

  onScl(level: Level): void {
    const { phase } = this.state;
    if (level && phase === 'sclHigh') this.sclRose();
    else if (level && this.isWaiting) this.endPhase();
    // Another master's low period begins ours.
    else if (!level && (phase === 'sample' || phase === 'lowerScl' || phase === 'startHeld')) {
      this.state.lowerAt = this.clock.cycles;
      this.enter(phase, 0);
    }
  }

  onStop(): void {
    const { phase } = this.state;
    if (phase === 'stopSeen') this.endPhase();
    else if (phase === 'busFree') this.enter(phase, this.regs.SCL_STOP_HOLD.SCL_STOP_HOLD_TIME);
  }

  private get holdCycles(): number {
    return Math.min(this.regs.SDA_HOLD.SDA_HOLD_TIME, this.regs.SCL_LOW_PERIOD.SCL_LOW_PERIOD);
  }

  private enter(phase: Phase, cycles: number): void {
    this.state.phase = phase;
    this.timer.afterCycles(cycles);
  }

  private sclRose(): void {
    const { SCL_HIGH_PERIOD: high, SDA_SAMPLE, SCL_RSTART_SETUP, SCL_STOP_SETUP } = this.regs;
    const { state } = this;
    const { cycles } = this.clock;
    // The input takes a cycle to see the edge.
    const roseAt = cycles - 1;
    const after = (delay: number): number => Math.max(0, delay - 1);
    if (state.symbol === 'start') return this.enter('start', after(SCL_RSTART_SETUP.SCL_RSTART_SETUP_TIME));
    if (state.symbol === 'stop') return this.enter('stop', after(SCL_STOP_SETUP.SCL_STOP_SETUP_TIME));
    state.lowerAt = Math.max(roseAt, state.releasedAt + high.SCL_WAIT_HIGH_PERIOD) + high.SCL_HIGH_PERIOD;
    this.enter('sample', after(Math.min(SDA_SAMPLE.SDA_SAMPLE_TIME, state.lowerAt - roseAt)));
  }

  private endPhase(): void {
    const { state, bus, regs, clock } = this;
    switch (state.phase) {
      case 'busFree':
        if (bus.scl.level && !(regs.CTR.ARBITRATION_EN && regs.SR.BUS_BUSY)) this.enter('start', 0);
        return;
      case 'setSda':
        bus.setSda(state.sda);
        return this.enter('releaseScl', regs.SCL_LOW_PERIOD.SCL_LOW_PERIOD + 1 - this.holdCycles);
      case 'releaseScl':
        Object.assign(state, { phase: 'sclHigh', releasedAt: clock.cycles });
        bus.setScl(1);
        // An input that never went low is not routed, or filters the pulse out.
        if (bus.scl.level) this.enter('sclHigh', 1);
        return;
      case 'sclHigh':
        if (bus.scl.level) this.sclRose();
        return;
      case 'sample':
        this.enter('lowerScl', Math.max(0, state.lowerAt - clock.cycles));
        return this.events.onSample(bus.sda.level);
      case 'start':
        bus.setSda(0);
        regs.INT_RAW.TRANS_START = 1;
        return this.enter('startHeld', regs.SCL_START_HOLD.SCL_START_HOLD_TIME + 1);
      case 'lowerScl':
      case 'startHeld':
        state.phase = 'held';
        bus.setScl(0);
        return this.events.onSymbolSent();
      case 'stop':
        bus.setSda(1);
        state.freeAt = clock.cycles + regs.SCL_STOP_HOLD.SCL_STOP_HOLD_TIME;
        return this.enter('stopSeen', bus.sdaLatency);
      case 'stopSeen':
        this.reset();
        return this.events.onSymbolSent();
    }
  }
}
