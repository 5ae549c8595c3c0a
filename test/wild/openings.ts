import { KEY_PURPOSES } from '../../emulator/chip/efuses';
import { fromMicroseconds } from '../../emulator/core/time';
import { set, type Action } from './actions';
import type { WildRandom } from './values';

/** Steps that chance would seldom take, and without which a block stays idle. */
export function openingFor(random: WildRandom, block: string): Action[] {
  const run: Action = { kind: 'run', ticks: fromMicroseconds(50) };
  const takeKey = (slot: number, purpose: number) => [
    set('HMAC.SET_START', 1),
    set('HMAC.SET_PARA_PURPOSE', purpose),
    set('HMAC.SET_PARA_KEY', slot),
    set('HMAC.SET_PARA_FINISH', 1),
    run,
  ];
  switch (block) {
    case 'HMAC':
      return takeKey(0, KEY_PURPOSES.HMAC_UP);
    case 'DS':
      return takeKey(1, KEY_PURPOSES.HMAC_DOWN_ALL);
    case 'AES':
      return [set('AES.DMA_ENABLE', 1), set('AES.BLOCK_MODE', random.between(0, 7)), set('AES.BLOCK_NUM', 3)];
    case 'USB':
      return [
        set('USB_WRAP.OTG_CONF', { PAD_ENABLE: 1, PHY_SEL: 0, PAD_PULL_OVERRIDE: 1, DP_PULLUP: 1 }),
        set('USB.DCFG', { DEVADDR: 0, DESCDMA: 0 }),
        set('USB.GUSBCFG', { FORCEHSTMODE: 0 }),
        set('USB.GINTMSK', { USBRST: 1 }),
        ...random.many(3, () => [set('USB.GINTSTS', -1), run]).flat(),
      ];
    default:
      return [];
  }
}
