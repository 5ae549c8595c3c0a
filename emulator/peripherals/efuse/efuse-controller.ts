import { EFUSE_BLOCKS } from '../../chip/efuses';
import { EFUSE, EFUSE_STATES, OP_CODES, type EFUSE_REGISTERS } from '../../chip/registers/efuse';
import type { Clock } from '../../core/clock';
import { hex } from '../../core/format';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import { BLOCK_BYTES, fitToBlock, type FuseArray } from './fuse-array';

export interface EfusePorts {
  readonly apb: Clock;
  readonly interrupt: InterruptLine;
  readonly fuses: FuseArray;
}

const ARRAY_WORDS = 4096 / 32;
const BLOCK0_COPIES = 4;
const PULSE_MICROSECONDS = { min: 9, max: 11 };

const countOnes = (bytes: Uint8Array): number =>
  bytes.reduce((sum, byte) => sum + byte.toString(2).replaceAll('0', '').length, 0);

/** Burns the fuses, and loads them into its read registers. */
export class EfuseController extends Peripheral<typeof EFUSE_REGISTERS> {
  private readonly cycles = this.clock();
  private readonly done = this.cycleTimer(this.cycles, () => this.finish());
  /** The burn under way. */
  private readonly burn = this.keep({ block: 0, bits: new Uint8Array(BLOCK_BYTES) });

  protected override readonly onWrite: WriteHandlers<typeof EFUSE_REGISTERS> = {
    CMD: ({ previous }) => this.acceptCommands(previous),
  };

  constructor(
    sim: Simulation,
    private readonly ports: EfusePorts,
  ) {
    super(EFUSE, sim);
    this.cycles.follow(ports.apb);
  }

  protected override onReset(): void {
    this.load();
  }

  protected override update(): void {
    const { CMD, STATUS, INT_ST } = this.regs;
    if (STATUS.STATE === EFUSE_STATES.IDLE) {
      if (CMD.PGM_CMD) this.startBurn();
      else if (CMD.READ_CMD) this.startRead();
    }
    this.ports.interrupt.set(INT_ST.word !== 0);
  }

  private acceptCommands(previous: { readonly PGM_CMD: number; readonly READ_CMD: number }): void {
    const { CMD } = this.regs;
    if (CMD.PGM_CMD && !previous.PGM_CMD) CMD.PGM_CMD = +this.hasKey('burn', OP_CODES.PROGRAM);
    if (CMD.READ_CMD && !previous.READ_CMD) CMD.READ_CMD = +this.hasKey('read', OP_CODES.READ);
  }

  private hasKey(command: string, key: number): boolean {
    const { OP_CODE } = this.regs.CONF;
    if (OP_CODE === key) return true;
    this.sim.findings.report({
      id: 'efuse-wrong-key',
      cause: `An eFuse ${command} command did nothing, because EFUSE.CONF.OP_CODE is ${hex(OP_CODE, 4)}.`,
      fix: `Write ${hex(key, 4)} to it first.`,
    });
    return false;
  }

  private startRead(): void {
    const { READ_INIT_NUM, TSUR_A, TRD, THR_A } = this.regs.RD_TIM_CONF;
    this.regs.STATUS.STATE = EFUSE_STATES.READING;
    this.done.afterCycles(READ_INIT_NUM + ARRAY_WORDS * (TSUR_A + TRD + THR_A));
  }

  private startBurn(): void {
    const { CMD, STATUS, WR_TIM_CONF0: pulse, WR_TIM_CONF1: start, WR_TIM_CONF2: end } = this.regs;
    const { burn } = this;
    burn.block = CMD.BLK_NUM;
    this.takeBitsToBurn();
    const pulses = countOnes(burn.bits) + (burn.block === 0 ? (BLOCK0_COPIES - 1) * countOnes(burn.bits.slice(4)) : 0);
    if (pulses > 0) this.checkPulse();
    STATUS.STATE = EFUSE_STATES.PROGRAMMING;
    const cyclesPerBit = start.TSUP_A + pulse.TPGM + pulse.THP_A + pulse.TPGM_INACTIVE;
    this.done.afterCycles(start.PWR_ON_NUM + pulses * cyclesPerBit + end.PWR_OFF_NUM);
  }

  private takeBitsToBurn(): void {
    const { block, bits } = this.burn;
    if (block >= EFUSE_BLOCKS.length) return void bits.fill(0);
    const view = new DataView(bits.buffer);
    [...this.regs.PGM_DATAn, ...this.regs.PGM_CHECK_VALUEn].forEach(({ word }, n) => view.setUint32(4 * n, word, true));
    for (const name of this.ports.fuses.dropProtected(block, fitToBlock(block, bits))) {
      this.sim.findings.report({
        id: 'efuse-write-protected',
        place: name,
        cause: `The eFuse ${name} was not burned, because its bit of WR_DIS is set.`,
        fix: 'Burn every field of a group before protecting the group.',
      });
    }
  }

  private checkPulse(): void {
    const cyclesPerMicrosecond = this.ports.apb.hz / 1e6;
    const length = this.regs.WR_TIM_CONF0.TPGM / cyclesPerMicrosecond;
    if (length >= PULSE_MICROSECONDS.min && length <= PULSE_MICROSECONDS.max) return;
    this.sim.findings.report({
      id: 'efuse-burn-timing',
      cause: `The eFuse burn pulse lasts ${+length.toFixed(2)} us, and silicon burns reliably only from 9 to 11 us.`,
      fix: `Set EFUSE.WR_TIM_CONF0.TPGM to ${Math.round(10 * cyclesPerMicrosecond)} at this APB frequency.`,
    });
  }

  private finish(): void {
    const { CMD, STATUS, INT_RAW } = this.regs;
    if (STATUS.STATE === EFUSE_STATES.READING) {
      this.load();
      CMD.READ_CMD = 0;
      INT_RAW.READ_DONE = 1;
    } else {
      this.finishBurn();
      CMD.PGM_CMD = 0;
      INT_RAW.PGM_DONE = 1;
    }
    STATUS.STATE = EFUSE_STATES.IDLE;
  }

  private finishBurn(): void {
    const { block, bits } = this.burn;
    if (!bits.some(Boolean) || this.ports.fuses.burn(block, bits)) return;
    this.sim.findings.report({
      id: 'efuse-coding-error',
      place: `BLOCK${block}`,
      cause: `After this burn, eFuse BLOCK${block} does not match its Reed-Solomon check bytes.`,
      fix: 'Burn each of blocks 1 to 10 only once, together with the check bytes of its data.',
    });
  }

  private load(): void {
    const { fuses } = this.ports;
    const readRegisters = this.regs as unknown as Record<string, { word: number }>;
    fuses.load();
    EFUSE_BLOCKS.forEach(({ registers, readProtection }, block) => {
      const isHidden = readProtection !== undefined && (fuses.value('RD_DIS') >> readProtection) & 1;
      const view = new DataView(fuses.readings[block].data.buffer);
      registers.forEach((name, n) => (readRegisters[name].word = isHidden ? 0 : view.getUint32(4 * n, true)));
    });

    const coded = fuses.readings.slice(1);
    for (const errors of [this.regs.RD_RS_ERR0, this.regs.RD_RS_ERR1]) {
      coded.splice(0, errors.BLOCKn_FAIL.length).forEach(({ correctedBytes, hasFailed }, n) => {
        errors.BLOCKn_ERR_NUM[n] = correctedBytes;
        errors.BLOCKn_FAIL[n] = +hasFailed;
      });
    }
  }
}
