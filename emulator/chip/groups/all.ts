import { ANALOG } from './analog';
import { BUSES } from './buses';
import { CRYPTO } from './crypto';
import type { BlockGroup } from './group';
import { RADIO } from './radio';

export const GROUPS: readonly BlockGroup[] = [ANALOG, BUSES, CRYPTO, RADIO];
