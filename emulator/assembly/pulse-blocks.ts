import { Ledc } from '../peripherals/ledc/ledc';
import { Pcnt } from '../peripherals/pcnt/pcnt';
import { Rmt } from '../peripherals/rmt/rmt';
import type { Backbone } from './backbone';

/** The blocks that make and measure pulses. */
export function addPulseBlocks(backbone: Backbone): void {
  const { sim, interrupts, signals } = backbone;
  const { apb, xtal, refTick, digitalRtc8m } = backbone.clocks;
  backbone.attach(
    new Ledc(sim, {
      sources: [undefined, apb, digitalRtc8m, xtal],
      refTick,
      interrupt: interrupts.line('LEDC_INT'),
      output: (channel) => signals.output(`LEDC_LS_SIG${channel}`).data,
    }),
  );
  backbone.attach(
    new Rmt(sim, {
      apb,
      refTick,
      interrupt: interrupts.line('RMT_INTR'),
      input: (channel) => signals.input(`RMT_SIG${channel}`),
      output: (channel) => signals.output(`RMT_SIG${channel}`).data,
    }),
  );
  backbone.attach(
    new Pcnt(sim, {
      apb,
      interrupt: interrupts.line('PCNT_INTR'),
      inputs: (unit, channel) => ({
        pulse: signals.input(`PCNT_SIG_CH${channel}_${unit}`),
        control: signals.input(`PCNT_CTRL_CH${channel}_${unit}`),
      }),
    }),
  );
}
