import { RADIO_FE } from '../registers/radio-phy';
import { WIFI_MAC, WIFI_TIME } from '../registers/wifi';
import { read, readAll, type ChipReading } from './reading';
import { sentence } from './words';

export const summariseFrontEnd = (chip: ChipReading): string =>
  sentence([read(chip, RADIO_FE, 'TONE').ENABLE && 'calibrating with a test tone']);

export function summariseWifiMac(chip: ChipReading): string {
  return sentence([
    readAll(chip, WIFI_MAC, 'TXn_CONF').some(({ ENABLE }) => ENABLE) && 'sending',
    read(chip, WIFI_MAC, 'RX_CONF').ENABLE && 'listening, with no network in range',
  ]);
}

export function summariseWifiTime(chip: ChipReading): string {
  return sentence(readAll(chip, WIFI_TIME, 'TSFn_CONF').map(({ ENABLE }, n) => ENABLE && `TSF${n} counts`));
}
