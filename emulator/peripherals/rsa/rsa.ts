import { OPERAND_WORDS, RSA, type RSA_REGISTERS } from '../../chip/registers/rsa';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import { bytesIn, collectInto, putBytes } from '../crypto/register-bytes';
import { checkNotBorrowed, type Borrower } from '../crypto/sharing';
import { Montgomery, multiplyCycles, powerCycles, toBytes, toNumber, workOut, type PendingPower } from './montgomery';

export interface RsaPorts {
  readonly apb: Clock;
  readonly interrupt: InterruptLine;
  readonly borrowers: readonly Borrower[];
}

interface Outcome {
  readonly result: bigint | PendingPower;
  readonly cycles: number;
}

const operand = (): Uint8Array => new Uint8Array(OPERAND_WORDS * 4);
/** An estimate: a cycle for each word. */
const CLEANING_CYCLES = OPERAND_WORDS;

/** The RSA accelerator: powers and products of numbers of up to 4096 bits. */
export class Rsa extends Peripheral<typeof RSA_REGISTERS> {
  private readonly engineClock = this.clock();
  private readonly cleaned = this.cycleTimer(this.engineClock, () => (this.regs.CLEAN.CLEAN = 1));
  private readonly done = this.cycleTimer(this.engineClock, () => this.finish());
  private readonly memories = this.keep({ m: operand(), y: operand(), x: operand() });
  private readonly state = this.keep({ result: new Uint8Array(0) as Uint8Array | PendingPower, hasInterrupt: false });
  /** SYSTEM owns this, so a reset of this block leaves it. */
  private readonly supply = this.sim.keep({ isOn: false });

  protected override readonly live = { IDLE: { IDLE: () => !this.done.armed } };

  private readonly isPowered = (): boolean => {
    if (this.supply.isOn) return true;
    this.sim.findings.report({
      id: 'rsa-memory-off',
      place: RSA.name,
      cause: "RSA's memories are powered down, so CLEAN stays 0 and operands are lost.",
      fix: 'Clear RSA_MEM_PD in SYSTEM.RSA_PD_CTRL first.',
    });
    return false;
  };

  protected override readonly checkRead = { CLEAN: this.isPowered };
  protected override readonly writable = {
    M_n: this.isPowered,
    Z_n: this.isPowered,
    Y_n: this.isPowered,
    X_n: this.isPowered,
  };

  protected override readonly onWrite: WriteHandlers<typeof RSA_REGISTERS> = {
    M_n: collectInto(this.memories.m),
    Y_n: collectInto(this.memories.y),
    X_n: collectInto(this.memories.x),
    MODEXP_START: () => this.regs.MODEXP_START.MODEXP_START && this.start(() => this.power()),
    MODMULT_START: () => this.regs.MODMULT_START.MODMULT_START && this.start(() => this.modularProduct()),
    MULT_START: () => this.regs.MULT_START.MULT_START && this.start(() => this.product()),
    CLEAR_INTERRUPT: () => {
      if (this.regs.CLEAR_INTERRUPT.CLEAR_INTERRUPT) this.state.hasInterrupt = false;
    },
  };

  constructor(
    sim: Simulation,
    private readonly ports: RsaPorts,
  ) {
    super(RSA, sim);
    this.engineClock.follow(ports.apb);
  }

  setMemoryPower(isOn: boolean): void {
    if (isOn === this.supply.isOn) return;
    this.supply.isOn = isOn;
    for (const memory of Object.values(this.memories)) memory.fill(0);
    putBytes(this.regs.Z_n, operand());
    this.regs.CLEAN.CLEAN = 0;
    this.cleaned.cancel();
    this.onReset();
  }

  protected override onReset(): void {
    if (this.supply.isOn) this.cleaned.afterCycles(CLEANING_CYCLES);
  }

  protected override update(): void {
    this.ports.interrupt.set(this.state.hasInterrupt && this.regs.INTERRUPT_ENA.INTERRUPT_ENA);
  }

  private get words(): number {
    return this.regs.MODE.MODE + 1;
  }

  private numberIn(memory: Uint8Array, words = this.words): bigint {
    return toNumber(memory.subarray(0, words * 4));
  }

  private start(operation: () => Outcome): void {
    if (this.done.armed) return;
    checkNotBorrowed(this.sim.findings, RSA, this.ports.borrowers);
    const { result, cycles } = operation();
    this.state.result = typeof result === 'bigint' ? toBytes(result, this.words) : result;
    this.done.afterCycles(cycles);
  }

  private finish(): void {
    const { result } = this.state;
    putBytes(this.regs.Z_n, result instanceof Uint8Array ? result : workOut(result));
    this.state.hasInterrupt = true;
  }

  private montgomery(): Montgomery {
    const { M_PRIME, Z_n } = this.regs;
    const r = this.numberIn(bytesIn(Z_n));
    const arithmetic = new Montgomery(this.words, this.numberIn(this.memories.m), M_PRIME.M_PRIME, r);
    const { mistake } = arithmetic;
    if (mistake) this.reportWrong(mistake, "Give an odd M, M' = -1/M mod 2^32, and r = 2^(2N) mod M in Z, each time.");
    return arithmetic;
  }

  private power(): Outcome {
    const { words, memories } = this;
    const { SEARCH_ENABLE, SEARCH_POS, CONSTANT_TIME } = this.regs;
    const bits = Math.min(words * 32, SEARCH_ENABLE.SEARCH_ENABLE ? SEARCH_POS.SEARCH_POS + 1 : Infinity);
    const exponent = BigInt.asUintN(bits, this.numberIn(memories.y));
    if (exponent !== this.numberIn(memories.y)) {
      this.reportWrong('SEARCH_POS is below the top of the exponent', "Set it to the exponent's length less one.");
    }
    const arithmetic = this.montgomery();
    const base = this.numberIn(memories.x);
    memories.x.set(toBytes(arithmetic.enter(base), words));
    return {
      result: { arithmetic, base, exponent },
      cycles: powerCycles(words, exponent, bits, CONSTANT_TIME.CONSTANT_TIME === 1),
    };
  }

  private modularProduct(): Outcome {
    const result = this.montgomery().multiply(this.numberIn(this.memories.x), this.numberIn(this.memories.y));
    return { result, cycles: 2 * multiplyCycles(this.words) };
  }

  private product(): Outcome {
    const half = this.words >> 1;
    const y = this.numberIn(bytesIn(this.regs.Z_n.slice(half)), half);
    return { result: this.numberIn(this.memories.x, half) * y, cycles: multiplyCycles(half) };
  }

  private reportWrong(mistake: string, fix: string): void {
    this.sim.findings.report({ id: 'rsa-bad-operand', cause: `${mistake}, so RSA's result is wrong.`, fix });
  }
}
