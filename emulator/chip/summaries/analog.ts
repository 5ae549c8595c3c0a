import { ADC_MAX, ADC_UNITS, adcPad, COSINE_TURN, DAC_MAX, DAC_PADS } from '../analog';
import { RTC8M_HZ, XTAL_HZ } from '../clock-rules';
import { SUPPLY_VOLTS } from '../pads';
import { APB_SARADC } from '../registers/apb-saradc';
import { RTC_CNTL } from '../registers/rtc-cntl';
import { RTC_IO } from '../registers/rtc-io';
import { SENS } from '../registers/sens';
import { read, readAll, type ChipReading } from './reading';
import { bitsSet, counted, frequency, sentence, type Phrase } from './words';

export function summariseSensors(chip: ChipReading): string {
  const conversions = readAll(chip, SENS, 'SAR_MEASn_CTRL2').map(({ DONE_SAR, DATA_SAR, EN_PAD }, n) => {
    const pad = adcPad(ADC_UNITS[n], bitsSet(EN_PAD)[0]);
    return DONE_SAR && pad !== undefined && DATA_SAR <= ADC_MAX && `ADC${n + 1} read ${DATA_SAR} at GPIO${pad}`;
  });
  const scanned = bitsSet(read(chip, RTC_CNTL, 'TOUCH_SCAN_CTRL').TOUCH_SCAN_PAD_MAP).length;
  return sentence([
    ...conversions,
    ...DAC_PADS.map((_, n) => describeDac(chip, n)),
    read(chip, SENS, 'SAR_TSENS_CTRL').TSENS_POWER_UP && 'temperature sensor on',
    scanned && counted(scanned, 'touch pad'),
    ...bitsSet(read(chip, SENS, 'SAR_TOUCH_CHN_ST').TOUCH_PAD_ACTIVE).map((pad) => `GPIO${pad} touched`),
  ]);
}

function describeDac(chip: ChipReading, n: number): Phrase {
  const { DAC, XPD_DAC, DAC_XPD_FORCE } = read(chip, RTC_IO, `PAD_DAC${n + 1}`);
  if (!XPD_DAC || !DAC_XPD_FORCE) return false;
  const name = `DAC${n + 1}`;
  const { DAC_DIG_FORCE, SW_TONE_EN, SW_FSTEP } = read(chip, SENS, 'SAR_DAC_CTRL1');
  if (DAC_DIG_FORCE) return `${name} from DMA`;
  if (!read(chip, SENS, 'SAR_DAC_CTRL2').DAC_CW_ENn[n])
    return `${name} ${((DAC * SUPPLY_VOLTS) / DAC_MAX).toFixed(2)} V`;
  const { FAST_CLK_RTC_SEL, CK8M_DIV_SEL } = read(chip, RTC_CNTL, 'CLK_CONF');
  const hz = FAST_CLK_RTC_SEL ? RTC8M_HZ / (CK8M_DIV_SEL + 1) : XTAL_HZ / 4;
  return `${name} cosine ${SW_TONE_EN ? frequency((hz * SW_FSTEP) / COSINE_TURN) : 'stopped'}`;
}

export function summariseContinuousAnalog(chip: ChipReading): string {
  const { CLK_SEL, CLKM_DIV_NUM, CLKM_DIV_A, CLKM_DIV_B } = read(chip, APB_SARADC, 'APB_ADC_CLKM_CONF');
  const isOnApb = CLK_SEL === APB_SARADC.registers.APB_ADC_CLKM_CONF.fields.CLK_SEL.values.APB;
  const hz = chip.hz('apb') / (CLKM_DIV_NUM + 1 + (CLKM_DIV_B && CLKM_DIV_A / CLKM_DIV_B));
  const pace = (cycles: number): string => (isOnApb ? ` at ${frequency(hz / Math.max(1, cycles))}` : '');
  const { TIMER_EN, TIMER_TARGET } = read(chip, APB_SARADC, 'CTRL2');
  const { DAC_TIMER_EN, APB_DAC_TRANS, DAC_TIMER_TARGET } = read(chip, APB_SARADC, 'APB_DAC_CTRL');
  return sentence([
    TIMER_EN && read(chip, APB_SARADC, 'DMA_CONF').APB_ADC_TRANS && `ADC to DMA${pace(2 * TIMER_TARGET)}`,
    DAC_TIMER_EN && APB_DAC_TRANS && `DAC from DMA${pace(DAC_TIMER_TARGET)}`,
  ]);
}
