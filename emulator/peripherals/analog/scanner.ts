import { ADC_BITS, ADC_MAX, ADC_UNITS, type AdcUnit } from '../../chip/analog';
import { APB_SARADC_REGISTERS } from '../../chip/registers/apb-saradc';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import { fromMicroseconds } from '../../core/time';
import type { BorrowedDma } from '../spi/borrowed-dma';
import type { Arbiter, SaradcRegisters } from './arbiter';
import type { Converters } from './converters';

export interface ScannerPorts {
  readonly converters: Converters;
  readonly arbiter: Arbiter;
  readonly dma: BorrowedDma;
}

const { BOTH, ALTERNATE } = APB_SARADC_REGISTERS.CTRL.fields.WORK_MODE.values;
const ENTRIES_PER_REGISTER = 4;
/** The channel of a sample for which the ADC was not available. */
const NO_CHANNEL = 15;
/** Triggers that come sooner than this find the ADC busy. */
const SHORTEST_INTERVAL = fromMicroseconds(0.5);

/** The digital controller: at each trigger it converts the next entry of a pattern table. */
export class Scanner {
  private readonly state;
  private readonly nextTrigger: CycleTimer;
  private readonly sampleBytes = new Uint8Array(2);

  constructor(
    host: PartHost,
    private readonly regs: SaradcRegisters,
    private readonly clock: Clock,
    private readonly ports: ScannerPorts,
  ) {
    this.state = host.keep({ entries: [0, 0], filtered: [0, 0], triggers: 0, samplesInFrame: 0 });
    this.nextTrigger = host.cycleTimer(clock, () => this.trigger());
  }

  /** After each write and each trigger. */
  update(): void {
    const { state, regs } = this;
    for (const unit of ADC_UNITS) {
      if (regs.CTRL.SARn_PATT_P_CLEAR[unit]) state.entries[unit] = 0;
      if (regs.FILTER_CTRL.ADCn_FILTER_RESET[unit]) state.filtered[unit] = 0;
    }
    if (regs.DMA_CONF.APB_ADC_RESET_FSM) state.triggers = state.samplesInFrame = 0;
    if (!regs.CTRL2.TIMER_EN || regs.CTRL.START_FORCE || this.isAtLimit || !this.isObserved) {
      this.nextTrigger.cancel();
    } else if (!this.nextTrigger.armed) {
      const shortest = Math.max(1, Math.ceil(SHORTEST_INTERVAL / this.clock.period));
      this.nextTrigger.afterCycles(Math.max(2 * regs.CTRL2.TIMER_TARGET, shortest));
    }
  }

  filterOutput(unit: number): number {
    return Math.round(this.state.filtered[unit]);
  }

  trigger(): void {
    if (this.isAtLimit) return;
    const turn = this.state.triggers++;
    const { WORK_MODE, SAR_SEL } = this.regs.CTRL;
    if (WORK_MODE === BOTH) for (const unit of ADC_UNITS) this.convert(unit);
    else this.convert(ADC_UNITS[WORK_MODE === ALTERNATE ? turn % 2 : SAR_SEL]);
  }

  private get isAtLimit(): boolean {
    const { MEAS_NUM_LIMIT, MAX_MEAS_NUM } = this.regs.CTRL2;
    return MEAS_NUM_LIMIT === 1 && this.state.triggers >= MAX_MEAS_NUM;
  }

  /** Start-up code leaves a scan running only to make noise for the RNG. That need not cost anything. */
  private get isObserved(): boolean {
    const { DMA_CONF, FILTER_CTRL, THRES_CTRL, INT_RAW, CTRL } = this.regs;
    if (DMA_CONF.APB_ADC_TRANS) return true;
    const units = CTRL.WORK_MODE === BOTH || CTRL.WORK_MODE === ALTERNATE ? ADC_UNITS : [CTRL.SAR_SEL];
    return units.some((n) => !INT_RAW.ADCn_DONE[n] || FILTER_CTRL.ADCn_FILTER_EN[n] || THRES_CTRL.ADCn_THRES_EN[n]);
  }

  private convert(unit: AdcUnit): void {
    const { regs, ports } = this;
    const entry = this.takeEntry(unit);
    const channel = entry >> 4;
    regs.INT_RAW.ADCn_DONE[unit] = 1;
    if (!ports.arbiter.request(unit, 'scanning')) return this.send(unit, NO_CHANNEL, 0);
    const raw = ports.converters.convert(unit, channel, entry & 3) ^ (regs.CTRL2.SARn_INV[unit] * ADC_MAX);
    const result = this.filter(unit, raw);
    const { ADCn_THRES_EN, ADCn_THRES_MODE, ADCn_THRES } = regs.THRES_CTRL;
    if (ADCn_THRES_EN[unit] && +(result >= ADCn_THRES[unit]) === ADCn_THRES_MODE[unit])
      regs.INT_RAW.ADCn_THRES[unit] = 1;
    this.send(unit, channel, result);
  }

  private takeEntry(unit: AdcUnit): number {
    const { regs, state } = this;
    const index = state.entries[unit];
    state.entries[unit] = index < regs.CTRL.SARn_PATT_LEN[unit] ? index + 1 : 0;
    const table = unit === 0 ? regs.SAR1_PATT_TABn : regs.SAR2_PATT_TABn;
    return (table[Math.floor(index / ENTRIES_PER_REGISTER)].ENTRIES << (8 * (index % ENTRIES_PER_REGISTER))) >>> 24;
  }

  private filter(unit: AdcUnit, raw: number): number {
    const { ADCn_FILTER_EN, ADCn_FILTER_FACTOR } = this.regs.FILTER_CTRL;
    if (!ADCn_FILTER_EN[unit]) return raw;
    const { filtered } = this.state;
    filtered[unit] += (raw - filtered[unit]) / Math.max(1, ADCn_FILTER_FACTOR[unit]);
    return this.filterOutput(unit);
  }

  private send(unit: AdcUnit, channel: number, result: number): void {
    const { regs, state, ports, sampleBytes } = this;
    if (!regs.DMA_CONF.APB_ADC_TRANS) return;
    const [label, bits] = regs.CTRL.DATA_SAR_SEL ? [(unit << 4) | channel, 11] : [channel, 12];
    const sample = (label << bits) | (result >> (ADC_BITS - bits));
    sampleBytes[0] = sample;
    sampleBytes[1] = sample >> 8;
    ports.dma.store(sampleBytes);
    if (++state.samplesInFrame < regs.DMA_CONF.APB_ADC_EOF_NUM) return;
    state.samplesInFrame = 0;
    ports.dma.endFrame();
  }
}
