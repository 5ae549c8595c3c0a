import assert from 'node:assert/strict';
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as Esptool from 'esptool-js';
import { useFolders } from '../examples/example';
import { buildFile, readBytes, requireFirmwareSet, ROM_PATH } from '../support/firmware-set';
import { CLI } from '../support/programs';
import { Rfc2217Port, until } from '../support/rfc2217-port';

describe('flashing with esptool-js', () => {
  requireFirmwareSet();
  const newFolder = useFolders();
  let child: ChildProcess;
  let transport: Esptool.Transport;

  afterEach(async () => {
    await transport?.disconnect();
    if (child.kill()) await once(child, 'exit');
  });

  /** Starts a blank chip, and gives a client for it. */
  async function start(folder: string, efuses: object, patience = 10) {
    writeFileSync(join(folder, 'esp32s2.json'), JSON.stringify({ efuses }));
    const args = ['run', '--no-flash', '--serial-port', '0', '--persist', 'chip', '--rom', ROM_PATH];
    child = spawn(process.execPath, [CLI, ...args], { cwd: folder });
    const printed = { stdout: '', stderr: '', log: '' };
    for (const stream of ['stdout', 'stderr'] as const)
      child[stream]!.on('data', (data) => (printed[stream] += data.toString('latin1')));
    const announced = () => /rfc2217:\/\/127\.0\.0\.1:(\d+)/.exec(printed.stderr);
    await until(announced, () => printed.stderr);
    // Its modules need a bundler, and this is its own bundle of them.
    const bundle = 'esptool-js/bundle.js';
    const { ESPLoader, Transport } = (await import(bundle)) as typeof Esptool;
    const port = new Rfc2217Port(Number(announced()![1]));
    transport = new Transport(port as never);
    transport.trace = () => {};
    // The test must pass on a busy machine too.
    const read = transport.read.bind(transport);
    transport.read = (timeout) => read(timeout * patience);
    const write = (text: string) => void (printed.log += `${text}\n`);
    const loader = new ESPLoader({ transport, baudrate: 921600, terminal: { clean() {}, write, writeLine: write } });
    return { loader, port, printed };
  }

  it('detects the chip, reads its MAC, flashes and verifies a build with the stub, and resets into it', async () => {
    const folder = newFolder();
    const { loader, port, printed } = await start(folder, { MAC: '7c:df:a1:12:34:56' });
    assert.match(await loader.main(), /^ESP32-S2/);
    assert.ok(loader.IS_STUB);
    assert.equal(await loader.chip.readMac(loader), '7c:df:a1:12:34:56');
    assert.match(printed.log, /Crystal is 40MHz/);
    assert.equal(await loader.detectFlashSize(), '4MB');

    const files = { 'bootloader.bin': 0x1000, 'partitions.bin': 0x8000, 'app.bin': 0x10000 };
    const fileArray = Object.entries(files).map(([file, address]) => ({
      address,
      data: readBytes(buildFile('idf51-hello', file)),
    }));
    await loader.writeFlash({
      fileArray,
      ...{ flashMode: 'keep', flashFreq: 'keep', flashSize: 'keep', eraseAll: false, compress: true },
      calculateMD5Hash: (image) => createHash('md5').update(image).digest('hex'),
    });
    assert.equal(printed.log.match(/Hash of data verified/g)?.length, 3);

    await loader.after('custom_reset', false, 'D0|R1|W100|R0');
    await until(
      () => port.received.includes('Hello world'),
      () => port.received.slice(-1000),
    );
    await until(() => printed.stdout.includes('Hello world'));
    assert.match(
      printed.stdout,
      /waiting for download\s+ESP-ROM[^]*rst:0x1 \(POWERON\),boot:0x8 \(SPI_FAST_FLASH_BOOT\)/,
    );
    assert.ok(!printed.stdout.includes('\xc0'), 'The console shows no packets.');

    child.kill();
    assert.deepEqual(await once(child, 'exit'), [0, null]);
    const saved = readFileSync(join(folder, 'chip', 'flash.bin'));
    for (const { address, data } of fileArray) assert.ok(saved.subarray(address, address + data.length).equals(data));
    const again = ['run', '--no-flash', '--persist', 'chip', '--rom', ROM_PATH, '--expect', 'Hello world'];
    assert.equal(spawnSync(process.execPath, [CLI, ...again], { cwd: folder }).status, 0);
  });

  it('cannot connect once an eFuse has disabled download mode', async () => {
    const { loader, port } = await start(newFolder(), { DIS_DOWNLOAD_MODE: 1 }, 1);
    await assert.rejects(loader.connect('default_reset', 1), /Failed to connect/);
    await until(() => port.received.includes('Download boot modes disabled via efuse'));
    await assert.rejects(loader.sync());
    assert.ok(!port.received.includes('\xc0'));
  });
});
