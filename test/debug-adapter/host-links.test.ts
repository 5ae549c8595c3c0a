import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE_ELF, lineOf, MAIN_C, useFolders } from '../examples/example';
import { Rfc2217Port, until } from '../support/rfc2217-port';
import { useAdapters } from './dap-client';

describe('saved flash and the serial port in a debug session', () => {
  const start = useAdapters();
  const newFolder = useFolders();

  it('keeps the flash through a restart and for the next session, which alone may use it', async () => {
    const folder = newFolder();
    const first = start(folder);
    await first.launch({ program: EXAMPLE_ELF, persist: true });
    assert.match(await first.stop(), /^entry main/);
    assert.equal(readFileSync(join(folder, '.esp32s2', 'flash.bin'))[0x10000], 0xe9);
    assert.match(await first.go('restart'), /^entry main/);

    const second = start(folder);
    const attributes = { program: EXAMPLE_ELF, persist: '.esp32s2', flash: false };
    await assert.rejects(second.launch(attributes), /in use by another run/);
    first.process.stdin.end();
    await once(first.process, 'exit');
    assert.deepEqual(readdirSync(join(folder, '.esp32s2')).sort(), ['.gitignore', 'flash.bin']);
    await second.launch(attributes);
    assert.match(await second.stop(), /^entry main/);
  });

  it('sends output once however the chip is rewound, takes bytes and resets, and stays connected', async () => {
    const client = start();
    const line = lineOf(MAIN_C, 'console_print(what)');
    await client.launch({ program: EXAMPLE_ELF, serialPort: 0 }, { [MAIN_C]: [line] });
    await client.stop();
    const port = new Rfc2217Port(Number((await client.until(() => /:(\d+) and/.exec(client.printed('console'))))[1]));
    await port.open({ baudRate: 115200 });
    for (const command of ['continue', 'continue', 'reverseContinue', 'continue', 'continue']) await client.go(command);
    await until(() => port.received.includes('Blink 2\r\n'));
    assert.equal(port.received, 'Hello from the ESP32-S2! Type something.\r\nBlink 1\r\nBlink 2\r\n');

    await client.setBreakpoints(MAIN_C);
    await client.request('restart', { arguments: { program: EXAMPLE_ELF, serialPort: 0, stopAt: false } });
    const greetings = () => port.received.match(/Type something/g)!.length;
    await until(() => port.received.split('Blink 1\r').length === 3);
    await port.writable!.getWriter().write(Uint8Array.of(0xff));
    await until(() => port.received.includes('\xff'));
    port.setSignals({ requestToSend: true });
    port.setSignals({ requestToSend: false });
    await until(() => greetings() === 3);
    await port.close();
  });
});
