import type { DebugPort } from '../memory/debug-port';
import type { Flash } from '../memory/flash';
import type { FuseArray } from '../peripherals/efuse/fuse-array';
import type { Router } from '../peripherals/gpio/router';
import type { Straps } from '../peripherals/gpio/straps';
import type { RtcControl } from '../peripherals/rtc/rtc-control';

/** The blocks that are built first, because others take ports from them. */
export interface BaseBlocks {
  readonly memory: DebugPort;
  readonly flash: Flash;
  readonly efuses: FuseArray;
  readonly straps: Straps;
  readonly rtc: RtcControl;
  readonly pins: Router;
}
