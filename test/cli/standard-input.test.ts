import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { LIMITS } from '../../emulator/core/limits';
import { wordBytes } from '../../emulator/firmware/bytes';
import { buildImage } from '../../emulator/firmware/image';
import { code } from '../support/encode';
import { CLI, scratchFile } from '../support/programs';

const UART0 = 0x60000000;
/** Waits for RXFIFO_CNT in STATUS, and then writes back what it reads from FIFO. */
const ECHO = code(
  'l32r a2, -4; l32i a3, a2, 28; extui a3, a3, 0, 10; beqz a3, -6; l32i a3, a2, 0; s32i a3, a2, 0; j -15',
);
/** More than the command reads ahead of the firmware. */
const TEXT = `${Array.from({ length: 2000 }, (_, line) => `${line} é\n`).join('')}end`;

function echo(standardInput: { input: string } | { stdio: [number, 'pipe', 'pipe'] }) {
  const segment = { address: 0x40030000, data: Uint8Array.from([...wordBytes([UART0]), ...ECHO]) };
  const app = scratchFile('echo.bin', buildImage([segment], 0x40030004, 4 << 20));
  const args = [CLI, 'run', app, '--rom', 'builtin', '--expect', 'end', '--timeout', '100000'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', ...standardInput });
  return { status, stdout, stderr };
}

describe('standard input of esp32s2 run', () => {
  const whole = { status: 0, stdout: TEXT, stderr: '' };

  it('reaches the firmware whole from a pipe', () => assert.deepEqual(echo({ input: TEXT }), whole));

  for (const [kind, padding] of [
    ['a file', 0],
    ['a file too large to be read at once', LIMITS.textFileBytes],
  ] as const)
    it(`reaches the firmware whole from ${kind}`, () => {
      const file = openSync(scratchFile('input.txt', TEXT + '.'.repeat(padding)), 'r');
      try {
        assert.deepEqual(echo({ stdio: [file, 'pipe', 'pipe'] }), whole);
      } finally {
        closeSync(file);
      }
    });
});
