import type { Rom } from '../../emulator/rom/rom';
import { builtinRom } from '../support/builtin-rom';

/** The ROM under test. `npm run test:firmware` runs the same suites on Espressif's, which checks what they expect. */
export const subject = { name: 'the built-in ROM', rom: builtinRom as () => Rom, prepare() {} };

export function describeRom(title: string, suite: (rom: () => Rom) => void) {
  const { name, rom, prepare } = subject;
  describe(`${title}, in ${name}`, () => {
    prepare();
    suite(rom);
  });
}
