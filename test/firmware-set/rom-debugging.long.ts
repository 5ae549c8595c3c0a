import assert from 'node:assert/strict';
import { useAdapters } from '../debug-adapter/dap-client';
import { buildFile, requireFirmwareSet } from '../support/firmware-set';

describe('debugging on the built-in ROM', () => {
  requireFirmwareSet();
  const connect = useAdapters();
  const relay = { program: buildFile('idf60-relay', 'program.elf'), image: buildFile('idf60-relay') };

  it('is what a computer without ESP-IDF gets, and reaches app_main', async () => {
    const client = connect();
    await client.launch(relay);
    assert.match(await client.stop(), /^entry app_main /);
  });

  it('stops in a routine of the ROM, and names those that called it', async () => {
    const client = connect();
    await client.launch({ ...relay, rom: 'builtin', stopAt: 'uart_tx_one_char' });
    await client.stop();
    const names = (await client.functions()).join(' ');
    assert.match(names, /^uart_tx_one_char.* ets_write_char_uart.* rom\.format_to.* ets_printf.* main/);
  });
});
