import { range, RTC_PAD_COUNT } from '../../chip/pads';
import { WAKE_SOURCES, type WakeSource } from '../../chip/wake-sources';
import type { Timer } from '../../core/scheduler';
import type { Simulation } from '../../core/simulation';
import { nextEdge, type Level } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { triggerLevel } from '../gpio/input-bank';
import type { Router } from '../gpio/router';
import type { RtcRegisters } from './rtc-registers';
import type { Sleep } from './sleep';

/** A pad's input, and the level of it that wakes. */
interface Watch {
  readonly pad: number;
  readonly wire: Wire;
  readonly level: Level;
}

const PAD_SOURCES = ['EXT0', 'EXT1', 'GPIO'] as const satisfies readonly WakeSource[];
type PadSource = (typeof PAD_SOURCES)[number];

/** The three ways in which a level on a pad ends or refuses a sleep. */
export class PadWakeUp {
  private readonly nextLook: Timer;

  constructor(
    private readonly sim: Simulation,
    private readonly sleep: Sleep,
    private readonly rtc: RtcRegisters,
    private readonly pins: Pick<Router, 'pads' | 'gpio' | 'rtcIo'>,
  ) {
    this.nextLook = sim.timer(() => this.look());
    // Later in the same instant, so that pads which change together are seen together.
    const lookSoon = (): void => void (sleep.isWaiting && this.nextLook.after(0));
    pins.pads.forEach(({ input, rtcInput }) => [input, rtcInput].forEach((wire) => wire.onChange(lookSoon)));
    sleep.onChange(lookSoon);
    for (const source of PAD_SOURCES) sleep.addSource(source, () => this.sample(source));
  }

  private look(): void {
    this.sleep.check();
    if (!this.sleep.isWaiting) return;
    const enabled = PAD_SOURCES.filter((source) => this.rtc.WAKEUP_STATE.WAKEUP_ENA & WAKE_SOURCES[source]);
    const watches = enabled.flatMap((source) => this.watchesOf(source));
    this.nextLook.at(Math.min(...watches.map(({ wire }) => nextEdge(wire.waveform, this.sim.now))));
  }

  private sample(source: PadSource): boolean {
    const met = this.watchesOf(source).filter(({ wire, level }) => wire.level === level);
    if (source === 'EXT1') for (const { pad } of met) this.rtc.EXT_WAKEUP1_STATUS.EXT_WAKEUP1_STATUS |= 1 << pad;
    return met.length > 0;
  }

  private watchesOf(source: PadSource): Watch[] {
    const { pads, gpio, rtcIo } = this.pins;
    const { EXT_WAKEUP_CONF, EXT_WAKEUP1 } = this.rtc;
    const rtcPads = range(0, RTC_PAD_COUNT - 1);
    const onRtcPad = (pad: number, level: number): Watch => ({ pad, wire: pads[pad].rtcInput, level: level as Level });
    if (source === 'EXT1') {
      const chosen = rtcPads.filter((pad) => (EXT_WAKEUP1.EXT_WAKEUP1_SEL >> pad) & 1);
      return chosen.map((pad) => onRtcPad(pad, EXT_WAKEUP_CONF.EXT_WAKEUP1_LV));
    }
    if (this.sleep.arePeripheralsOff) return [];
    if (source === 'EXT0') {
      const { SEL } = rtcIo.settings.EXT_WAKEUP0;
      return SEL < RTC_PAD_COUNT ? [onRtcPad(SEL, EXT_WAKEUP_CONF.EXT_WAKEUP0_LV)] : [];
    }
    const ifEnabled = (pad: number, wire: Wire, pin?: { WAKEUP_ENABLE: number; INT_TYPE: number }): Watch[] => {
      const level = pin?.WAKEUP_ENABLE ? triggerLevel(pin.INT_TYPE) : undefined;
      return level === undefined ? [] : [{ pad, wire, level }];
    };
    return pads.flatMap(({ input, rtcInput }, pad) => [
      ...ifEnabled(pad, input, gpio.settings.PINn[pad]),
      ...ifEnabled(pad, rtcInput, rtcIo.settings.RTC_GPIO_PINn.at(pad)),
    ]);
  }
}
