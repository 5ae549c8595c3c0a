import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { buildImage } from '../../emulator/firmware/image';
import { STACKS_C, stacksProgram } from '../debug-adapter/unwinding/inspected';
import { EXAMPLE_ELF, lineOf } from '../examples/example';
import { CLI, readElf, scratchFile, TOOLCHAIN } from '../support/programs';
import { requireTools } from '../support/requirements';

describe('the command and debug information', () => {
  requireTools(...TOOLCHAIN);
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [CLI, 'run', ...args], { encoding: 'utf8', input: '', timeout: 60_000 });

  it('prints a backtrace as source lines, and a finding with its own, on standard error alone', () => {
    const { stdout, stderr, status } = run(stacksProgram(), '--expect', ':0x3ffe0000');
    const [, address] = /^Backtrace: (0x\w+):0x3ffe0000$/.exec(stdout)!;
    const [finding, backtrace, ...rest] = stderr.split('\n');
    assert.match(
      finding,
      new RegExp(`\\[write-to-nothing\\] .* \\(report at main.c:${lineOf(STACKS_C, '// the finding')}, PC`),
    );
    assert.equal(backtrace, `esp32s2: ${address}: main at ${STACKS_C}:${lineOf(STACKS_C, '// the report')}`);
    assert.deepEqual([rest, status], [[''], 0]);
  });

  it('warns of an ELF from another build, and runs all the same', () => {
    const { loadable, entry } = readElf(EXAMPLE_ELF);
    const image = scratchFile('app.bin', buildImage(loadable, entry, 4 << 20));
    const { stderr, status } = run(image, '--elf', stacksProgram(), '--expect', 'Hello');
    assert.match(stderr, /^esp32s2: The ELF file does not match the flashed app[^\n]*\n$/);
    assert.equal(status, 0);
  });
});
