export const DEFAULT_STATE_FOLDER = '.esp32s2';
export const FLASH_FILE = 'flash.bin';
export const EFUSE_FILE = 'efuses.json';
