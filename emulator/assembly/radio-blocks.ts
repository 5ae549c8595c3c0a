import { RADIO_BB } from '../chip/registers/radio-phy';
import { FrontEnd } from '../peripherals/radio/front-end';
import { PartlyKnown } from '../peripherals/radio/partly-known';
import { WifiMac } from '../peripherals/radio/wifi-mac';
import { WifiTime } from '../peripherals/radio/wifi-time';
import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

/** A radio with no network in range. */
export function addRadioBlocks(backbone: Backbone, _base: BaseBlocks): void {
  const { sim, interrupts } = backbone;
  backbone.attach(new FrontEnd(sim));
  backbone.attach(new PartlyKnown(RADIO_BB, sim));
  backbone.attach(new WifiMac(sim, interrupts.line('MAC_INTR')));
  backbone.attach(new WifiTime(sim));
}
