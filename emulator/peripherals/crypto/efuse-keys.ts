import { EFUSE_FIELDS } from '../../chip/efuses';
import type { FuseArray } from '../efuse/fuse-array';

export interface EfuseKey {
  readonly purpose: number;
  /** As the hardware sees them, whether or not software may read them. */
  readonly bytes: Uint8Array;
}

const KEY_FIELDS = EFUSE_FIELDS.filter(({ format }) => format === 'key');

/** KEY0 to KEY5. */
export const keysIn = (efuses: FuseArray): EfuseKey[] =>
  KEY_FIELDS.map(({ block }, n) => ({ purpose: efuses.value(`KEY_PURPOSE_${n}`), bytes: efuses.readings[block].data }));
