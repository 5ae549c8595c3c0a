import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { assertAgreesWithLlvm, SYMBOLIZER } from '../debug-adapter/debuginfo/symbolizer';
import { assertGlobalsExpand } from '../debug-adapter/inspection/real-globals';
import { buildFile, builds, requireFirmwareSet } from '../support/firmware-set';
import { requireTools } from '../support/requirements';

/** How long to run for each ELF's variables to be in use. */
const SECONDS = { 'program.elf': 0.5, 'bootloader-symbols.elf': 0.04 };

describe('the debug information of the firmware set', () => {
  requireFirmwareSet();
  requireTools(SYMBOLIZER);

  for (const { name } of builds()) {
    for (const [file, seconds] of Object.entries(SECONDS).filter(([each]) => existsSync(buildFile(name, each)))) {
      it(`${name}/${file}: lines and inlined frames agree with LLVM`, () =>
        assert.ok(assertAgreesWithLlvm(buildFile(name, file)).inlined > 0));
      it(`${name}/${file}: every global expands`, () => assert.ok(assertGlobalsExpand(name, file, seconds) > 0));
    }
  }
});
