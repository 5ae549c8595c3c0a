import { InputError } from '../../../emulator/core/errors';
import { LIMITS } from '../../../emulator/core/limits';
import { reflash } from '../../../emulator/firmware/reflash';
import type { Machine, MachineOptions } from '../../../emulator/machine';
import { parseFile } from '../files';
import { formatBurns, parseBurns } from './efuse-file';
import { EFUSE_FILE, FLASH_FILE } from './file-names';
import { type StateFiles, type StateFolder } from './state-folder';

function checkFlash(bytes: Uint8Array): Uint8Array {
  if (bytes.length <= LIMITS.flashBytes) return bytes;
  throw new InputError('is larger than any flash chip. Delete it to start with erased flash.');
}

/** One power-on of the chip that a folder keeps. It writes a file only when the chip differs from it. */
export class SavedChip {
  private flash?: Uint8Array;
  private efuses = formatBurns([]);
  private isReflashed = false;

  constructor(private readonly folder: StateFolder) {}

  /** The options for a machine that has what was saved, and then the firmware flashed over it. */
  load(options: MachineOptions): MachineOptions {
    const [flashPath, efusePath] = [this.folder.find(FLASH_FILE), this.folder.find(EFUSE_FILE)];
    const burns = efusePath === undefined ? undefined : parseFile(efusePath, parseBurns, LIMITS.textFileBytes);
    this.efuses = formatBurns(burns ?? []);
    this.flash = flashPath === undefined ? undefined : parseFile(flashPath, checkFlash);
    this.isReflashed = options.firmware.flash.length > 0;
    return { ...options, burns, firmware: this.flash ? reflash(this.flash, options.firmware) : options.firmware };
  }

  /** What earlier runs have left that may surprise, for a machine that has not run yet. */
  remarks({ efuses }: Machine): string[] {
    const remarks = efuses.readings.flatMap(({ hasFailed, correctedBytes }, block) =>
      hasFailed || correctedBytes > 0
        ? `eFuse BLOCK${block} has coding errors: it was burned twice, or both burned and set in esp32s2.json. Erase the saved eFuses for a new chip.`
        : [],
    );
    const isEncrypted = [1, 2, 4, 7].includes(efuses.value('SPI_BOOT_CRYPT_CNT'));
    if (isEncrypted && this.isReflashed && efuses.burns[0].some(Boolean))
      remarks.push(
        'The saved chip has flash encryption on, so firmware flashed as plain text will not boot. Run it with --no-flash or "flash": false, or erase the saved eFuses.',
      );
    return remarks;
  }

  /** Throws InputError if it cannot. */
  save({ flash: { contents }, efuses: { burns } }: Machine): void {
    const efuses = formatBurns(burns);
    const files: StateFiles = {};
    if (!this.flash || Buffer.compare(this.flash, contents) !== 0) files[FLASH_FILE] = contents;
    if (efuses !== this.efuses) files[EFUSE_FILE] = efuses;
    if (Object.keys(files).length === 0) return;
    this.folder.save(files);
    if (FLASH_FILE in files) this.flash = contents.slice();
    this.efuses = efuses;
  }
}
