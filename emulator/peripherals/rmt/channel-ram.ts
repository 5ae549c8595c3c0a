import { RMT_BLOCK_WORDS, type RMT_REGISTERS } from '../../chip/registers/rmt';
import type { RegisterViews } from '../../core/register-view';

export type RmtRegisters = RegisterViews<typeof RMT_REGISTERS>;
export type RamWord = RmtRegisters['RAMn'][number];

/** The part of the shared RAM that a channel uses, and its FIFO port. */
export class ChannelRam {
  /** The address of its first word. */
  readonly start: number;

  constructor(
    private readonly regs: RmtRegisters,
    private readonly n: number,
  ) {
    this.start = n * RMT_BLOCK_WORDS;
  }

  /** In words. A channel can borrow only the blocks above its own. */
  get size(): number {
    return Math.min(this.regs.CHnCONF0[this.n].MEM_SIZE * RMT_BLOCK_WORDS, this.regs.RAMn.length - this.start);
  }

  get isPowered(): boolean {
    return !this.regs.APB_CONF.MEM_FORCE_PD;
  }

  /** The word that a FIFO read would return. */
  get head(): number {
    return this.at(this.regs.CHnADDR[this.n].APB_MEM_RADDR - this.start)?.word ?? 0;
  }

  /** Undefined past the end. */
  at(index: number): RamWord | undefined {
    return index < this.size ? this.regs.RAMn[this.start + index] : undefined;
  }

  resetFifo(): void {
    const { CHnADDR, CHnSTATUS } = this.regs;
    CHnADDR[this.n].APB_MEM_WADDR = CHnADDR[this.n].APB_MEM_RADDR = this.start;
    CHnSTATUS[this.n].APB_MEM_WR_ERR = CHnSTATUS[this.n].APB_MEM_RD_ERR = 0;
  }

  push(value: number): void {
    const position = this.regs.CHnADDR[this.n];
    const target = this.at(position.APB_MEM_WADDR - this.start);
    if (!target) return this.fail('APB_MEM_WR_ERR');
    if (this.isPowered) target.word = value;
    position.APB_MEM_WADDR++;
  }

  pop(): void {
    const position = this.regs.CHnADDR[this.n];
    if (this.at(position.APB_MEM_RADDR - this.start)) position.APB_MEM_RADDR++;
    else this.fail('APB_MEM_RD_ERR');
  }

  fail(flag: 'MEM_OWNER_ERR' | 'MEM_FULL' | 'MEM_EMPTY' | 'APB_MEM_WR_ERR' | 'APB_MEM_RD_ERR'): void {
    this.regs.CHnSTATUS[this.n][flag] = 1;
    this.regs.INT_RAW.CHn_ERR[this.n] = 1;
  }
}
