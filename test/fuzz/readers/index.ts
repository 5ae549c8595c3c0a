import { DEBUG_INFO_READERS } from './debug-info';
import { FIRMWARE_READERS } from './firmware';
import { SETTINGS_READERS } from './settings';

export const READERS = { ...FIRMWARE_READERS, ...SETTINGS_READERS, ...DEBUG_INFO_READERS };
