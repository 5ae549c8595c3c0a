import { formatSeconds } from '../../core/units';
import type { Block } from '../declare';
import { nameOfValue } from '../field-text';
import { LEDC } from '../registers/ledc';
import { PCNT } from '../registers/pcnt';
import { RMT } from '../registers/rmt';
import { SYSTIMER } from '../registers/systimer';
import type { TIMG_REGISTERS } from '../registers/timg';
import { read, readAll, type ChipReading, type ClockName } from './reading';
import { counted, frequency, sentence } from './words';

/** By LEDC's APB_CLK_SEL. */
const LEDC_SOURCES: readonly (ClockName | undefined)[] = [undefined, 'apb', 'digitalRtc8m', 'xtal'];
const LEDC_DIVIDE_BY_ONE = 256;
const LEDC_COUNTER_BITS = 14;
const LEDC_DUTY_STEPS = 16;

export function summariseTimerGroup(chip: ChipReading, block: Block<typeof TIMG_REGISTERS>): string {
  const [low, high] = [readAll(chip, block, 'TnALARMLO'), readAll(chip, block, 'TnALARMHI')];
  const [loadLow, loadHigh] = [readAll(chip, block, 'TnLOADLO'), readAll(chip, block, 'TnLOADHI')];
  const timers = readAll(chip, block, 'TnCONFIG').map((config, n) => {
    if (!config.EN) return false;
    const hz = chip.hz(config.USE_XTAL ? 'xtal' : 'apb') / (config.DIVIDER || 0x10000);
    const span = (high[n].ALARM_HI - loadHigh[n].LOAD_HI) * 2 ** 32 + low[n].ALARM_LO - loadLow[n].LOAD_LO;
    const counts = config.INCREASE ? span : -span;
    if (config.ALARM_EN && config.AUTORELOAD && counts > 0 && hz > 0)
      return `T${n} every ${formatSeconds(counts / hz)}`;
    return `T${n} counts at ${frequency(hz)}`;
  });
  return sentence([...timers, read(chip, block, 'WDTCONFIG0').WDT_EN && 'watchdog on'], 'timers off');
}

export function summariseSystemTimer(chip: ChipReading): string {
  const armed = readAll(chip, SYSTIMER, 'TARGETn_CONF').filter(({ WORK_EN }) => WORK_EN).length;
  return armed ? `${counted(armed, 'alarm')} armed` : 'no alarm armed';
}

export function summariseLedc(chip: ChipReading): string {
  const source = LEDC_SOURCES[read(chip, LEDC, 'CONF').APB_CLK_SEL];
  const timers = readAll(chip, LEDC, 'TIMERn_CONF');
  const duties = readAll(chip, LEDC, 'CHn_DUTY_R');
  const channels = readAll(chip, LEDC, 'CHn_CONF0').map(({ SIG_OUT_EN, TIMER_SEL }, n) => {
    if (!SIG_OUT_EN) return false;
    const { DUTY_RES, CLK_DIV, PAUSE, RST, TICK_SEL } = timers[TIMER_SEL];
    const clock = TICK_SEL ? 'refTick' : source;
    if (!clock || PAUSE || RST || CLK_DIV < LEDC_DIVIDE_BY_ONE) return `CH${n} stopped`;
    const range = 2 ** Math.min(DUTY_RES, LEDC_COUNTER_BITS);
    const percent = Math.min(100, Math.round((100 * duties[n].DUTY_R) / LEDC_DUTY_STEPS / range));
    return `CH${n} ${frequency((chip.hz(clock) * LEDC_DIVIDE_BY_ONE) / CLK_DIV / range)} ${percent}%`;
  });
  return sentence(channels, 'outputs off');
}

export function summarisePulseCounter(chip: ChipReading): string {
  const counts = readAll(chip, PCNT, 'Un_CNT');
  const { PULSE_CNT_RST_Un, CNT_PAUSE_Un } = read(chip, PCNT, 'CTRL');
  const units = readAll(chip, PCNT, 'Un_CONF0').map(({ CHn_POS_MODE, CHn_NEG_MODE }, n) => {
    if (PULSE_CNT_RST_Un[n] || ![...CHn_POS_MODE, ...CHn_NEG_MODE].some(Boolean)) return false;
    return `U${n} ${CNT_PAUSE_Un[n] ? 'paused ' : ''}at ${Int16Array.of(counts[n].PULSE_CNT)[0]}`;
  });
  return sentence(units);
}

export function summariseRmt(chip: ChipReading): string {
  const activities: Readonly<Record<string, string>> = { SEND: 'sending', RECEIVE: 'receiving' };
  return sentence(
    readAll(chip, RMT, 'CHnSTATUS').map(({ STATE }, n) => {
      const activity = activities[nameOfValue(RMT.registers.CHnSTATUS.fields.STATE, STATE) ?? ''];
      return activity && `CH${n} ${activity}`;
    }),
  );
}
