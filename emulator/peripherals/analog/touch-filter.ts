import { RTC_CNTL_REGISTERS } from '../../chip/registers/rtc-cntl';
import type { ViewOf } from '../../core/register-view';
import { clamp } from './converters';

type FilterSettings = Readonly<ViewOf<typeof RTC_CNTL_REGISTERS.TOUCH_FILTER_CTRL>>;

/** What the hardware keeps for one touch channel. The filtered values have fractions, which registers do not show. */
export interface TouchChannel {
  raw: number;
  smooth: number;
  benchmark: number;
  hasBenchmark: boolean;
  isActive: boolean;
  debounce: number;
  /** Readings summed in `benchmark`, for proximity sensing. */
  summed: number;
}

export const newTouchChannel = (): TouchChannel => ({
  raw: 0,
  smooth: 0,
  benchmark: 0,
  hasBenchmark: false,
  isActive: false,
  debounce: 0,
  summed: 0,
});

const { JITTER } = RTC_CNTL_REGISTERS.TOUCH_FILTER_CTRL.fields.TOUCH_FILTER_MODE.values;
/** Parts of the threshold, by TOUCH_NOISE_THRES and TOUCH_CONFIG3. */
const NOISE = [1 / 2, 3 / 8, 1 / 4, 1];
const HYSTERESIS = [4 / 32, 3 / 32, 1 / 32, 0];

/** One step of a first-order filter. It arrives in the end, so that a steady channel stops changing. */
function approach(value: number, target: number, factor: number): number {
  return Math.abs(target - value) < 1 ? target : value + (target - value) / factor;
}

/** Takes a new reading through the filters and the threshold. */
export function filterReading(channel: TouchChannel, raw: number, threshold: number, settings: FilterSettings): void {
  channel.raw = raw;
  if (!channel.hasBenchmark) Object.assign(channel, { smooth: raw, benchmark: raw, hasBenchmark: true });
  const { TOUCH_FILTER_EN, TOUCH_SMOOTH_LVL, TOUCH_CONFIG3, TOUCH_DEBOUNCE, TOUCH_NOISE_THRES } = settings;
  channel.smooth = approach(channel.smooth, raw, TOUCH_FILTER_EN ? 2 ** TOUCH_SMOOTH_LVL : 1);

  const rise = channel.smooth - channel.benchmark;
  const margin = threshold * HYSTERESIS[TOUCH_CONFIG3];
  const disagrees = channel.isActive ? rise <= threshold - margin : rise > threshold + margin;
  channel.debounce = disagrees ? channel.debounce + 1 : 0;
  if (channel.debounce > TOUCH_DEBOUNCE) Object.assign(channel, { isActive: !channel.isActive, debounce: 0 });

  // The benchmark follows drift, but not a finger.
  if (!TOUCH_FILTER_EN || channel.isActive || rise > threshold * NOISE[TOUCH_NOISE_THRES]) return;
  const { TOUCH_FILTER_MODE, TOUCH_JITTER_STEP } = settings;
  channel.benchmark =
    TOUCH_FILTER_MODE === JITTER
      ? channel.benchmark + clamp(rise, -TOUCH_JITTER_STEP, TOUCH_JITTER_STEP)
      : approach(channel.benchmark, channel.smooth, 4 << TOUCH_FILTER_MODE);
}

/** For proximity sensing: the benchmark is the sum of up to `length` readings. */
export function sumReading(channel: TouchChannel, raw: number, length: number): void {
  if (channel.summed === 0 || channel.summed >= length) channel.summed = channel.benchmark = 0;
  channel.raw = channel.smooth = raw;
  channel.benchmark += raw;
  channel.summed++;
  channel.hasBenchmark = false;
}
