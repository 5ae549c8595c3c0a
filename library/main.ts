import * as z from 'zod';
import { checkElfMatch } from '../debug-adapter/host/elf-match';
import { loadTarget } from '../debug-adapter/host/target';
import { integer } from '../emulator/config/values';
import type * as Api from './api';
import { checked, path } from './arguments';
import { Chip } from './chip';

export { InputError } from '../emulator/core/errors';
export { TimeoutError } from './timeout-error';

const loadOptions = z.strictObject({ elf: path, config: path, rom: path, seed: integer(0, 0xffff_ffff) }).partial();

export const load: typeof Api.load = (firmware, options = {}) => {
  const target = loadTarget({
    firmware: checked('firmware', path, firmware),
    ...checked('options', loadOptions, options),
  });
  const mismatch = checkElfMatch(target);
  if (mismatch) process.emitWarning(mismatch);
  return new Chip(target);
};
