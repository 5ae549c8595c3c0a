import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readProject } from '../../../debug-adapter/host/config-file';
import { findConfig } from '../../../debug-adapter/host/find-config';

const MB = 1 << 20;

const applyConfig = (...args: Parameters<typeof readProject>) => readProject(...args).options;

describe('loading esp32s2.json', () => {
  let folder: string;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'esp32s2-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  function save(content: string | Buffer) {
    writeFileSync(join(folder, 'esp32s2.json'), content);
    return join(folder, 'esp32s2.json');
  }

  it('finds it from the project folder and from its build folder', () => {
    mkdirSync(join(folder, 'build'));
    assert.equal(findConfig(folder), undefined);
    const path = save('{}');
    assert.deepEqual([findConfig(folder), findConfig(join(folder, 'build'))], [path, path]);
  });

  it('gives the same machine from UTF-8 and from UTF-16', () => {
    const text =
      '\uFEFF{ "efuses": { "UART_PRINT_CONTROL": 3 }, "board": { "flashMB": 8, "psramMB": 0, "parts": [{ "type": "led", "id": "é", "pin": 4 }] } }';
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      assert.deepEqual(applyConfig(save(bytes), { flash: [], flashSize: MB }), {
        firmware: { flash: [], flashSize: 8 * MB },
        psramSize: 0,
        efuses: { UART_PRINT_CONTROL: 3 },
        parts: [{ type: 'led', id: 'é', pin: 4 }],
      });
    }
  });

  it('refuses a legacy code page in a value, but not in a comment', () => {
    const load = (text: string) => applyConfig(save(Buffer.from(text, 'latin1')), { flash: [], flashSize: MB });
    assert.equal(load('{ "board": { "psramMB": 4 } } // größer').psramSize, 4 * MB);
    assert.throws(() => load('{ "pins": { "4": { "label": "Tür" } } }'), /:1:29: .*Save the file as UTF-8/);
  });

  it('cuts padding to a smaller flash, but not content', () => {
    const data = new Uint8Array(2 * MB).fill(0xff);
    const load = () =>
      applyConfig(save('{ "board": { "flashMB": 1 } }'), { flash: [{ address: 0x1000, data }], flashSize: 4 * MB });
    assert.equal(load().firmware.flash[0].data.length, MB - 0x1000);
    data[MB - 0x1000] = 0;
    assert.throws(load, /does not fit in 1 MB of flash. Raise "flashMB"/);
  });
});
