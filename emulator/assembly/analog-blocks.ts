import { DAC_PADS } from '../chip/analog';
import { ApbSaradc } from '../peripherals/analog/apb-saradc';
import { Arbiter } from '../peripherals/analog/arbiter';
import { calibrationOf } from '../peripherals/analog/calibration';
import { Converters } from '../peripherals/analog/converters';
import { Sens } from '../peripherals/analog/sens';
import type { BusPorts } from '../peripherals/spi/borrowed-dma';
import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

/** The ADCs, the DACs, and the touch and temperature sensors. */
export function addAnalogBlocks(backbone: Backbone, { rtc, pins, efuses }: BaseBlocks, buses: BusPorts): void {
  const { sim, clocks, board, interrupts } = backbone;
  const { environment } = board;
  const { findings } = sim;
  const pads = pins.rtcIo.settings;

  const converters = new Converters({
    findings,
    settings: rtc.analog,
    calibration: () => calibrationOf(efuses),
    volts: (pad) => board.net(pad).volts,
  });
  const arbiter: Arbiter = new Arbiter({
    findings,
    sens: () => sens.settings,
    saradc: () => saradc.settings,
    isBusy: () => sens.oneShots[1].isBusy,
    preempt: () => sens.oneShots[1].preempt(),
  });

  const sens = new Sens(sim, {
    fast: clocks.fast,
    slow: clocks.slow,
    rtc: rtc.settings,
    raise: (event) => rtc.raise(event),
    wake: () => rtc.sleep.signal('TOUCH'),
    converters,
    arbiter,
    celsius: () => environment.celsius + calibrationOf(efuses).excessCelsius,
    range: () => rtc.analog.value('TSENS_DAC'),
    slope: (pad) => pads[`TOUCH_PAD${pad}`].DAC,
    isTouched: (pad) => environment.isTouched(pad),
    dacs: DAC_PADS.map((pad, n) => ({ driver: board.net(pad).addDriver(`DAC${n + 1}`), pad: pads[`PAD_DAC${n + 1}`] })),
  });
  backbone.attach(sens, 'system');
  rtc.sleep.onChange(() => rtc.sleep.arePeripheralsOff && sens.reset());
  rtc.onTouchChange(() => sens.touch.configure());
  environment.onChange(() => sens.touch.configure());
  pins.rtcIo.onPadChange((pad) => (DAC_PADS.some((each) => each === pad) ? sens.dac : sens.touch).configure());

  const saradc = new ApbSaradc(sim, {
    sources: [undefined, clocks.apll, clocks.apb],
    interrupt: interrupts.line('APB_ADC_INT'),
    converters,
    arbiter,
    dma: buses.spi3Dma,
    dac: sens.dac,
  });
  backbone.attach(saradc);
}
