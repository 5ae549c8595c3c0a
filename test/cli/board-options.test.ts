import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildImage } from '../../emulator/firmware/image';

const IRAM = 0x40028000;
const WAITI_15_THEN_LOOP = Uint8Array.of(0x00, 0x7f, 0x00, 0x46, 0xfe, 0xff, 0, 0);

describe('the command with a board', () => {
  let folder: string;
  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'esp32s2-'));
    writeFileSync(join(folder, 'app.bin'), buildImage([{ address: IRAM, data: WAITI_15_THEN_LOOP }], IRAM, 1 << 20));
  });
  after(() => rmSync(folder, { recursive: true }));

  function esp32s2(line: string, files: Record<string, string> = {}) {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const command = [resolve('dist/cli.js'), ...line.split(' ')];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, {
      cwd: folder,
      encoding: 'utf8',
      timeout: 60_000,
    });
    return { status, stdout, stderr };
  }

  it('check exits with 0, 1 or 2, and prints file:line:column', () => {
    assert.deepEqual(esp32s2('check', { 'esp32s2.json': '{ "version": 1 }' }), { status: 0, stdout: '', stderr: '' });
    assert.deepEqual(esp32s2('check bad.json', { 'bad.json': '{\r\n  "pin": {}\r\n}' }), {
      status: 1,
      stdout: 'bad.json:2:3: "pin" is not a key here. Did you mean "pins"?\n',
      stderr: '',
    });
    assert.deepEqual(esp32s2('check usb.json', { 'usb.json': '{ "pins": { "19": {} } }' }), {
      status: 0,
      stdout: 'usb.json:1:13: warning: GPIO19 is USB D-. Choose another pin if the board uses USB.\n',
      stderr: '',
    });
    assert.equal(esp32s2('check absent.json').status, 2);
  });

  it('runs a scenario on the configured board, and records it', () => {
    const { status, stderr } = esp32s2('run app.bin --config board.json --scenario s.yaml --vcd out.vcd', {
      'board.json': '{ "board": { "parts": [{ "type": "wire", "pins": [0, 9] }] } }',
      's.yaml':
        'steps:\n- delay: 1ms\n- set-pin: { pin: 9, level: 0 }\n- expect-pin: { pin: 0, level: 0 }\n- delay: 1ms\n',
    });
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(readFileSync(join(folder, 'out.vcd'), 'utf8'), /wire 1 A GPIO0 [^]*\n#1000000\n0A\n0J\n#2000000\n$/);
  });

  it('names the line of a step that fails, that times out, or that is wrong', () => {
    const run = (step: string) => {
      const { status, stderr } = esp32s2('run app.bin --scenario s.yaml', {
        's.yaml': `steps:\n- delay: 1ms\n- ${step}\n`,
      });
      return `${status} ${stderr}`;
    };
    assert.match(run('expect-pin: { pin: 0, level: 0 }'), /^1 esp32s2: s.yaml:3:3: GPIO0 is 1 .*\n$/);
    assert.match(
      run('wait-serial: Ready'),
      /^1 esp32s2: s.yaml:3:3: "Ready" did not appear within 30 simulated seconds/,
    );
    assert.match(run('dellay: 1s'), /^2 esp32s2: s.yaml:3:3: .*Did you mean "delay"/);
  });
});
