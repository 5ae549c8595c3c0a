import { I2C_REGISTERS } from '../../chip/registers/i2c';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Level } from '../../core/waveform';
import type { Buffers, I2cRegisters } from './buffers';
import type { I2cBus } from './bus';
import { ACK_BIT, BYTE_STATES, byteStatus, noteByteDone } from './byte-status';

const CAUSES = I2C_REGISTERS.SR.fields.STRETCH_CAUSE.values;
const FIRST_ADDRESS_BITS = 7;

/** What a byte on the bus is to this slave. */
type Role = 'none' | 'address' | 'secondAddress' | 'ramAddress' | 'receive' | 'send';

/** Answers a master, a bit at a time. */
export class Slave {
  private readonly state;
  private readonly hold: CycleTimer;
  private readonly protection: CycleTimer;

  constructor(
    host: PartHost,
    private readonly regs: I2cRegisters,
    clock: Clock,
    private readonly bus: I2cBus,
    private readonly buffers: Buffers,
  ) {
    this.state = host.keep({
      role: 'none' as Role,
      nextRole: 'none' as Role,
      /** Clock pulses so far in this byte. */
      pulses: 0,
      byte: 0,
      sda: 1,
      /** Both bytes of a 10-bit address have matched since the last STOP. */
      isSelected: false,
      isStretching: false,
    });
    this.hold = host.cycleTimer(clock, () => bus.setSda(this.state.sda));
    this.protection = host.cycleTimer(clock, () => bus.setScl(1));
  }

  get status(): number {
    const { role, pulses } = this.state;
    if (role === 'none') return BYTE_STATES.IDLE;
    return byteStatus(role === 'send' || role === 'receive' ? role : 'address', pulses);
  }

  /** Drops everything, without touching the lines. */
  reset(): void {
    Object.assign(this.state, { role: 'none', isSelected: false, isStretching: false });
    this.regs.SR.SLAVE_ADDRESSED = 0;
    this.hold.cancel();
    this.protection.cancel();
  }

  onStart(): void {
    Object.assign(this.state, { role: 'address', pulses: 0, byte: 0 });
    this.regs.SR.SLAVE_ADDRESSED = this.regs.SR.TIME_OUT = 0;
    this.putSda(1);
  }

  onStop(): void {
    this.reset();
    this.bus.release();
    this.buffers.transferEnded();
  }

  onScl(level: Level): void {
    const { state } = this;
    if (state.role === 'none') return;
    if (level) {
      if (state.role !== 'send' && state.pulses < ACK_BIT) state.byte = (state.byte << 1) | this.bus.sda.level;
      if (state.role === 'send' && state.pulses === ACK_BIT) this.regs.SR.RESP_REC = this.bus.sda.level;
      state.pulses++;
    } else if (state.pulses > ACK_BIT) {
      this.byteDone();
    } else if (state.role === 'send') {
      this.putSda(state.pulses === ACK_BIT ? 1 : (state.byte >> (7 - state.pulses)) & 1);
    } else if (state.pulses === ACK_BIT) {
      this.answer();
    }
  }

  endStretch(): void {
    if (!this.state.isStretching) return;
    this.state.isStretching = false;
    this.beginByte();
    this.hold.afterCycles(0);
    this.protection.afterCycles(this.regs.SCL_STRETCH_CONF.STRETCH_PROTECT_NUM + 1);
  }

  private putSda(level: number): void {
    this.state.sda = level;
    this.hold.afterCycles(this.regs.SDA_HOLD.SDA_HOLD_TIME);
  }

  private answer(): void {
    const { state, buffers } = this;
    const refuses = state.role === 'receive' && buffers.rxIsFull && this.regs.CTR.RX_FULL_ACK_LEVEL;
    state.nextRole = this.take(state.byte);
    if (state.nextRole === 'none') state.role = 'none';
    else this.putSda(refuses ? 1 : 0);
  }

  /** Acts on a byte from the master, and says what the next one will be. */
  private take(byte: number): Role {
    const { SLAVE_ADDR, ADDR_10BIT_EN } = this.regs.SLAVE_ADDR;
    const { state, buffers } = this;
    if (state.role === 'address') {
      const isRead = byte & 1;
      if (byte >> 1 !== SLAVE_ADDR % (1 << FIRST_ADDRESS_BITS)) return 'none';
      this.regs.SR.SLAVE_RW = isRead;
      // The standard reads after a repeated START. The manual's example gives both bytes with the read bit set.
      return ADDR_10BIT_EN && !(isRead && state.isSelected) ? 'secondAddress' : this.addressed();
    }
    if (state.role === 'secondAddress') {
      state.isSelected = byte === SLAVE_ADDR >> FIRST_ADDRESS_BITS;
      return state.isSelected ? this.addressed() : 'none';
    }
    if (state.role === 'ramAddress') {
      this.regs.FIFO_ST.SLAVE_RW_POINT = byte;
      buffers.seek(byte);
    } else {
      buffers.storeFromBus(byte);
    }
    return 'receive';
  }

  private addressed(): Role {
    const { SR, FIFO_CONF } = this.regs;
    SR.SLAVE_ADDRESSED = 1;
    if (!FIFO_CONF.FIFO_ADDR_CFG_EN) this.buffers.seek(0);
    return SR.SLAVE_RW ? 'send' : FIFO_CONF.FIFO_ADDR_CFG_EN ? 'ramAddress' : 'receive';
  }

  private byteDone(): void {
    const { SR, INT_RAW, SCL_STRETCH_CONF } = this.regs;
    const { state } = this;
    noteByteDone(this.regs);
    if (state.role === 'send' && SR.RESP_REC) {
      INT_RAW.NACK = 1;
      state.role = 'none';
      return;
    }
    const cause = SCL_STRETCH_CONF.SLAVE_SCL_STRETCH_EN ? this.causeToStretch() : undefined;
    Object.assign(state, { role: state.nextRole, pulses: 0, byte: 0 });
    if (cause === undefined) return this.beginByte();
    state.isStretching = true;
    SR.STRETCH_CAUSE = cause;
    INT_RAW.SLAVE_STRETCH = 1;
    this.bus.setScl(0);
    this.putSda(1);
  }

  private causeToStretch(): number | undefined {
    const { role, nextRole } = this.state;
    if (nextRole !== 'send') return nextRole === 'receive' && this.buffers.rxIsFull ? CAUSES.RX_FULL : undefined;
    if (role !== 'send') return CAUSES.ADDRESSED;
    return this.buffers.txIsEmpty ? CAUSES.TX_EMPTY : undefined;
  }

  private beginByte(): void {
    const { state } = this;
    if (state.role === 'send') state.byte = this.buffers.takeForBus();
    this.putSda(state.role === 'send' ? state.byte >> 7 : 1);
  }
}
