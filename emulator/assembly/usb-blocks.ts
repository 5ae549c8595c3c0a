import type { RtcControl } from '../peripherals/rtc/rtc-control';
import type { Backbone } from './backbone';
import type { Efuses } from './efuse-blocks';

export function addUsbBlocks(_backbone: Backbone, _rtc: RtcControl, _efuses: Efuses): void {}
