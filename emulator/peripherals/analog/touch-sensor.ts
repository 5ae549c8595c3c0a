import { TOUCH_CHANNELS } from '../../chip/analog';
import { SENS_REGISTERS } from '../../chip/registers/sens';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { RtcEvent, RtcRegisters } from '../rtc/rtc-registers';
import type { SensRegisters } from './arbiter';
import { filterReading, newTouchChannel, sumReading, type TouchChannel } from './touch-filter';

export interface TouchPorts {
  readonly fast: Clock;
  readonly slow: Clock;
  /** Half of the sensor's settings are in RTC_CNTL. */
  readonly rtc: RtcRegisters;
  raise(event: RtcEvent): void;
  wake(): void;
  /** The pad's charging current, from 0 to 7. */
  slope(pad: number): number;
  isTouched(pad: number): boolean;
}

const PAD_PICOFARADS = 10;
const FINGER_PICOFARADS = 15;
/** Chosen so that ESP-IDF's default settings read about 13,600 from a bare pad. */
const CYCLES_PER_PICOCOULOMB = 11.2;
const MAX_READING = 2 ** 22 - 1;
/** By TOUCH_DENOISE_RES. */
const DENOISE_BITS = [12, 10, 8, 4];
const REFERENCE_SLOPE = 7;
const PAD_CHANNELS = (2 << TOUCH_CHANNELS) - 2;
const { BENCHMARK, SMOOTH } = SENS_REGISTERS.SAR_TOUCH_CONF.fields.TOUCH_DATA_SEL.values;

/**
 * Measures how long each pad takes to charge and discharge a number of times, one pad after another. Once further
 * scans could change nothing, it waits for a touch or a write, so that a long sleep causes no events.
 */
export class TouchSensor {
  private readonly state;
  private readonly measurement: CycleTimer;
  private readonly pause: CycleTimer;

  constructor(
    host: PartHost,
    private readonly regs: SensRegisters,
    private readonly ports: TouchPorts,
  ) {
    this.state = host.keep({
      /** By number. The sleep channel is a second judge of one pad, and takes the place of the internal one. */
      channels: Array.from({ length: TOUCH_CHANNELS + 1 }, newTouchChannel),
      /** The channel being measured, or 0. */
      current: 0,
      wasStartSet: 0,
      hasChanged: false,
    });
    this.measurement = host.cycleTimer(ports.fast, () => this.finishMeasurement());
    this.pause = host.cycleTimer(ports.slow, () => this.beginScan());
  }

  get isScanning(): boolean {
    return this.state.current !== 0;
  }

  get activeChannels(): number {
    return this.state.channels.reduce((mask, { isActive }, n) => mask | (+isActive << n), 0) & PAD_CHANNELS;
  }

  /** 0 is the sleep channel, and a number that no channel has gives undefined. */
  channel(number: number): Readonly<TouchChannel> | undefined {
    return this.state.channels.at(number);
  }

  /** The value of a channel that TOUCH_DATA_SEL chooses. */
  shownValue(number: number): number {
    const { raw, smooth, benchmark } = this.state.channels[number];
    const { TOUCH_DATA_SEL } = this.regs.SAR_TOUCH_CONF;
    const value = TOUCH_DATA_SEL === BENCHMARK ? benchmark : TOUCH_DATA_SEL === SMOOTH ? smooth : raw;
    return Math.min(MAX_READING, Math.round(value));
  }

  /** After a change to anything that a scan depends on. */
  configure(): void {
    const { state, ports } = this;
    const { TOUCH_CTRL2: control, TOUCH_APPROACH } = ports.rtc;
    const isStarted = control.TOUCH_START_FORCE && control.TOUCH_START_EN && !state.wasStartSet;
    state.wasStartSet = control.TOUCH_START_EN;
    state.hasChanged = true;
    if (TOUCH_APPROACH.TOUCH_SLP_CHANNEL_CLR) this.forgetBenchmark(state.channels[0]);
    if (control.TOUCH_RESET || control.TOUCH_TIMER_FORCE_DONE) {
      this.measurement.cancel();
      state.current = 0;
    }
    if (!this.isTimed || control.TOUCH_RESET) this.pause.cancel();
    if (this.isScanning || control.TOUCH_RESET) return;
    if (isStarted) this.beginScan();
    else if (this.isTimed && !this.pause.armed) this.pause.afterCycles(1);
  }

  clearBenchmarks(mask: number): void {
    this.state.channels.forEach((channel, n) => ((mask & PAD_CHANNELS) >> n) & 1 && this.forgetBenchmark(channel));
    this.configure();
  }

  clearActive(): void {
    for (const channel of this.state.channels) Object.assign(channel, { isActive: false, debounce: 0 });
    this.configure();
  }

  private forgetBenchmark(channel: TouchChannel): void {
    Object.assign(channel, { hasBenchmark: false, benchmark: channel.raw, debounce: 0, summed: 0 });
  }

  private get isTimed(): boolean {
    const { TOUCH_SLP_TIMER_EN, TOUCH_START_FORCE } = this.ports.rtc.TOUCH_CTRL2;
    return TOUCH_SLP_TIMER_EN === 1 && !TOUCH_START_FORCE;
  }

  private beginScan(): void {
    this.state.hasChanged = false;
    this.measureNext();
  }

  private measureNext(): void {
    const { state, ports } = this;
    const { TOUCH_SCAN_CTRL, TOUCH_CTRL1, TOUCH_CTRL2 } = ports.rtc;
    const rest = TOUCH_SCAN_CTRL.TOUCH_SCAN_PAD_MAP & PAD_CHANNELS & (-2 << state.current);
    if (rest !== 0) {
      state.current = 31 - Math.clz32(rest & -rest);
      const cycles = Math.min(this.readingOf(state.current), this.timeLimit);
      return this.measurement.afterCycles(1 + TOUCH_CTRL2.TOUCH_XPD_WAIT + cycles);
    }
    if (this.isScanning) ports.raise('TOUCH_SCAN_DONE');
    state.current = 0;
    if (this.isTimed && state.hasChanged) this.pause.afterCycles(Math.max(1, TOUCH_CTRL1.TOUCH_SLEEP_CYCLES));
  }

  private finishMeasurement(): void {
    const { state, ports, regs } = this;
    const { current, channels } = state;
    const reading = this.readingOf(current);
    regs.SAR_TOUCH_STATUS0.TOUCH_SCAN_CURR = current;
    if (reading > this.timeLimit) {
      ports.raise('TOUCH_TIMEOUT');
    } else {
      const raw = Math.max(0, reading - this.measureNoise());
      const { TOUCH_OUTEN, TOUCH_APPROACH_PAD0, TOUCH_APPROACH_PAD1, TOUCH_APPROACH_PAD2 } = regs.SAR_TOUCH_CONF;
      const { TOUCH_SLP_PAD, TOUCH_SLP_TH, TOUCH_SLP_APPROACH_EN } = ports.rtc.TOUCH_SLP_THRES;
      const threshold = (TOUCH_OUTEN >> current) & 1 ? regs.SAR_TOUCH_THRESn[current - 1].TOUCH_OUT_TH : MAX_READING;
      const sums = [TOUCH_APPROACH_PAD0, TOUCH_APPROACH_PAD1, TOUCH_APPROACH_PAD2].includes(current);
      this.judge(channels[current], raw, threshold, sums);
      if (current === TOUCH_SLP_PAD) this.judge(channels[0], raw, TOUCH_SLP_TH, TOUCH_SLP_APPROACH_EN === 1);
      ports.raise('TOUCH_DONE');
    }
    this.measureNext();
  }

  private judge(channel: TouchChannel, raw: number, threshold: number, sums: boolean): void {
    const { ports, state } = this;
    const before = { ...channel };
    if (sums) sumReading(channel, raw, ports.rtc.TOUCH_APPROACH.TOUCH_APPROACH_MEAS_TIME);
    else filterReading(channel, raw, threshold, ports.rtc.TOUCH_FILTER_CTRL);
    state.hasChanged ||= (Object.keys(before) as (keyof TouchChannel)[]).some((key) => before[key] !== channel[key]);
    if (channel.isActive === before.isActive) return;
    ports.raise(channel.isActive ? 'TOUCH_ACTIVE' : 'TOUCH_INACTIVE');
    if (channel.isActive) ports.wake();
  }

  private get timeLimit(): number {
    const { TOUCH_TIMEOUT_EN, TOUCH_TIMEOUT_NUM } = this.ports.rtc.TOUCH_TIMEOUT_CTRL;
    return TOUCH_TIMEOUT_EN ? TOUCH_TIMEOUT_NUM : MAX_READING;
  }

  /** The low bits of the internal channel's reading, which the hardware takes off each pad's. */
  private measureNoise(): number {
    const { TOUCH_SCAN_CTRL, TOUCH_CTRL2 } = this.ports.rtc;
    if (!TOUCH_SCAN_CTRL.TOUCH_DENOISE_EN) return 0;
    const reading = this.chargeCycles(5 + 1.4 * TOUCH_CTRL2.TOUCH_REFC, REFERENCE_SLOPE);
    this.regs.SAR_TOUCH_STATUS0.TOUCH_DENOISE_DATA = reading;
    return reading % 2 ** DENOISE_BITS[TOUCH_SCAN_CTRL.TOUCH_DENOISE_RES];
  }

  private readingOf(pad: number): number {
    const { isTouched, slope } = this.ports;
    return this.chargeCycles(PAD_PICOFARADS + (isTouched(pad) ? FINGER_PICOFARADS : 0), slope(pad));
  }

  private chargeCycles(picofarads: number, slope: number): number {
    if (slope === 0) return 0;
    const { TOUCH_CTRL1, TOUCH_CTRL2 } = this.ports.rtc;
    const high = 2.4 + 0.1 * TOUCH_CTRL2.TOUCH_DREFH - 0.5 * (3 - TOUCH_CTRL2.TOUCH_DRANGE);
    const low = 0.5 + 0.1 * TOUCH_CTRL2.TOUCH_DREFL;
    const cycles = (TOUCH_CTRL1.TOUCH_MEAS_NUM * picofarads * (high - low) * CYCLES_PER_PICOCOULOMB) / slope;
    return Math.min(MAX_READING, Math.round(cycles));
  }
}
