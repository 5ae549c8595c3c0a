import { range, SUPPLY_VOLTS, VDD_SPI_PADS } from '../chip/pads';
import { LOOP_SIGNALS } from '../chip/signals';
import { connectLoop } from '../peripherals/gpio/loop-signal';
import { Router } from '../peripherals/gpio/router';
import { SigmaDelta } from '../peripherals/gpio/sigma-delta';
import type { Straps } from '../peripherals/gpio/straps';
import type { RtcControl } from '../peripherals/rtc/rtc-control';
import type { Backbone } from './backbone';

/** The pads, the three blocks that route them, and the sigma-delta modulators. */
export function addPinBlocks(backbone: Backbone, rtc: RtcControl, straps: Straps): Router {
  const { sim, signals, board, clocks, interrupts, resets } = backbone;
  const router = new Router(sim, {
    signals,
    apb: clocks.apb,
    rtc: rtc.settings,
    interrupt: interrupts.line('GPIO_INTERRUPT_PRO'),
    nmi: interrupts.line('GPIO_INTERRUPT_PRO_NMI'),
    net: (pad) => board.net(pad),
    strapping: () => straps.word,
  });
  backbone.attach(router.gpio);
  backbone.attach(router.ioMux, 'core', () => rtc.spares('IO_MUX_RESET_DISABLE'));
  backbone.attach(router.rtcIo, 'system');
  resets.add('core', () => router.refresh());
  resets.add('cpu', (cause) => straps.latch(cause));
  rtc.onPadHoldChange(() => router.refresh());

  const { always, switchable } = VDD_SPI_PADS;
  for (const pad of [...always, ...switchable]) {
    const isOnVddSpi = (): boolean => always.includes(pad) || router.ioMux.settings.PIN_CTRL.PAD_POWER_CTRL === 1;
    router.pads[pad].driver.volts = (level) => level * (isOnVddSpi() ? straps.vddSpiVolts : SUPPLY_VOLTS);
  }

  for (const name of LOOP_SIGNALS) connectLoop(sim, signals.input(name), signals.output(name).data);
  const modulated = range(0, 7).map((channel) => signals.output(`GPIO_SD${channel}`).data);
  backbone.attach(new SigmaDelta(sim, clocks.apb, modulated));
  return router;
}
