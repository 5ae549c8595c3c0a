import type { Level } from '../../core/waveform';
import type { ChannelRam, RmtRegisters } from './channel-ram';

/** Where a transmission stands. It is plain data, so a copy can run ahead to see what will happen. */
export interface Cursor {
  sending: boolean;
  /** Of the present pulse; afterwards, of the end marker. */
  level: Level;
  /** The tick at which the present pulse ends. */
  endsAt: number;
  /** The word to read next. */
  next: number;
  /** Which code of the word is going out. A word is read whole, so its second code is kept here. */
  half: 'none' | 'first' | 'second';
  secondPeriod: number;
  secondLevel: Level;
  /** Since the last event of each kind. */
  words: number;
  loops: number;
}

/** What a step can bring about, as bits. */
export const Outcome = { THRESHOLD: 1, LOOP_COUNT: 2, RESTART: 4, END: 8, EMPTY: 16 } as const;

/** The rules by which a transmitter walks through its RAM. It changes nothing but the cursor that it is given. */
export class Sequencer {
  constructor(
    private readonly regs: RmtRegisters,
    private readonly n: number,
    private readonly ram: ChannelRam,
  ) {}

  /** 0 for never. */
  get wordsPerEvent(): number {
    return this.regs.CHn_TX_LIM[this.n].TX_LIM;
  }

  /** 0 for never. */
  get loopsPerEvent(): number {
    const { TX_LOOP_CNT_EN, TX_LOOP_NUM } = this.regs.CHn_TX_LIM[this.n];
    return TX_LOOP_CNT_EN ? TX_LOOP_NUM : 0;
  }

  /** Ends the present pulse and begins the next. */
  step(cursor: Cursor): number {
    if (cursor.half === 'first') {
      cursor.half = 'second';
      return this.begin(cursor, cursor.secondPeriod, cursor.secondLevel);
    }
    const isThreshold = cursor.half === 'second' && this.wordsPerEvent > 0 && ++cursor.words >= this.wordsPerEvent;
    if (isThreshold) cursor.words = 0;
    return (isThreshold ? Outcome.THRESHOLD : 0) | this.fetch(cursor);
  }

  private get isContinuous(): boolean {
    // A loop with no pulse in it would take no time.
    return this.regs.CHnCONF1[this.n].TX_CONTI_MODE === 1 && Boolean(this.ram.at(0)?.PERIOD0);
  }

  private fetch(cursor: Cursor): number {
    const word = this.ram.at(cursor.next);
    if (!word) return this.passEndOfRam(cursor);
    cursor.next++;
    cursor.half = 'first';
    cursor.secondPeriod = word.PERIOD1;
    cursor.secondLevel = word.LEVEL1 as Level;
    return this.begin(cursor, word.PERIOD0, word.LEVEL0 as Level);
  }

  private begin(cursor: Cursor, period: number, level: Level): number {
    cursor.level = level;
    cursor.endsAt += period;
    if (period > 0) return 0;
    if (this.isContinuous) return this.loop(cursor);
    cursor.sending = false;
    return Outcome.END;
  }

  private passEndOfRam(cursor: Cursor): number {
    if (this.isContinuous) return this.loop(cursor);
    if (this.regs.APB_CONF.MEM_TX_WRAP_EN && this.ram.size > 0) return this.restart(cursor);
    cursor.sending = false;
    return Outcome.EMPTY;
  }

  private loop(cursor: Cursor): number {
    const isCounted = this.loopsPerEvent > 0 && ++cursor.loops >= this.loopsPerEvent;
    if (isCounted) cursor.loops = 0;
    return (isCounted ? Outcome.LOOP_COUNT : 0) | this.restart(cursor);
  }

  private restart(cursor: Cursor): number {
    cursor.next = 0;
    return Outcome.RESTART | this.fetch(cursor);
  }
}
