import { RADIO_BB, RADIO_FE } from '../registers/radio-phy';
import { WIFI_MAC, WIFI_TIME } from '../registers/wifi';
import { summariseFrontEnd, summariseWifiMac, summariseWifiTime } from '../summaries/radio';
import type { BlockGroup } from './group';

/** What the radio code waits for. */
export const RADIO: BlockGroup = {
  blocks: [RADIO_BB, RADIO_FE, WIFI_MAC, WIFI_TIME],
  summaries: {
    RADIO_BB: () => 'hears only noise',
    RADIO_FE: summariseFrontEnd,
    WIFI_MAC: summariseWifiMac,
    WIFI_TIME: summariseWifiTime,
  },
};
