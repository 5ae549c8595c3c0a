import assert from 'node:assert/strict';
import { Context } from '../../../debug-adapter/context';
import { loadTarget } from '../../../debug-adapter/host/target';
import { HANDLERS } from '../../../debug-adapter/requests/table';
import { BLOCKS } from '../../../emulator/chip/blocks';
import { fromMilliseconds, fromSeconds } from '../../../emulator/core/time';
import { Machine } from '../../../emulator/machine';
import { CONSOLE_C, EXAMPLE_ELF, lineOf, MAIN_C, useFolders } from '../../examples/example';
import { fingerprint } from '../../support/fingerprint';
import { buildFile, hasFirmwareSet, ROM_PATH } from '../../support/firmware-set';
import { useAdapters, type DapClient } from '../dap-client';

const LED = 1 << 18;
const TOGGLE = lineOf(MAIN_C, 'GPIO_OUT ^=');
const REPORT = lineOf(MAIN_C, 'report("Blink');

const blocksOf = async (client: DapClient, ...expanded: string[]) =>
  (await client.request('esp32s2/registers', { expanded })).blocks;
const lastWrite = async (client: DapClient, register: string) =>
  (await client.request('esp32s2/lastWrite', { register })).write;
const write = (client: DapClient, register: string, field: string | undefined, value: number) =>
  client.request('esp32s2/writeRegister', { register, field, value });

describe('the register requests', () => {
  const connect = useAdapters();
  const newFolder = useFolders();

  /** The example, stopped when it has first lit its LED. */
  async function blinked() {
    const client = connect();
    await client.launch({ program: EXAMPLE_ELF, __extension: true }, { [MAIN_C]: [REPORT] });
    await client.stop();
    await client.go('continue');
    return client;
  }

  it('summarise every block, and give values and changes since the stop before', async () => {
    const client = await blinked();
    const { GPIO, IO_MUX, TIMG0, UART0, LEDC } = await blocksOf(client, 'GPIO');
    assert.deepEqual(
      [GPIO.summary, TIMG0.summary, UART0.summary, LEDC.summary],
      ['GPIO18 high, 1 interrupt pin', 'T0 every 500 ms', '115200 8N1', 'clock gated'],
    );
    // OUT is at offset 4.
    assert.deepEqual([GPIO.previous[1], GPIO.values[1], TIMG0.values], [0, LED, undefined]);
    await client.go('next');
    const later = await blocksOf(client, 'GPIO');
    assert.deepEqual([later.GPIO.previous[1], IO_MUX.changes, later.IO_MUX.changes], [LED, 2, 0]);
  });

  it('name the line that last wrote a register, also through an alias', async () => {
    const client = await blinked();
    const out = await lastWrite(client, 'GPIO.OUT');
    assert.deepEqual([out.place.path, out.place.line, out.place.function], [MAIN_C, TOGGLE, 'on_timer']);
    assert.equal(out.seconds.toFixed(1), '0.5');
    const enable = await lastWrite(client, 'GPIO.ENABLE');
    assert.deepEqual([enable.through, enable.place.line], ['ENABLE_W1TS', lineOf(MAIN_C, 'GPIO_ENABLE_W1TS =')]);
    // Over the other bus, and from code that has run often enough to be compiled.
    await client.setBreakpoints(MAIN_C);
    await client.request('continue');
    await client.until(() => client.events.some(({ body }) => body?.text?.includes('00')));
    await client.go('pause');
    assert.equal((await lastWrite(client, 'UART0.FIFO')).place.line, lineOf(CONSOLE_C, 'UART_FIFO = byte'));
    assert.equal(await lastWrite(client, 'UART1.FIFO'), undefined);
    await write(client, 'GPIO.OUT_W1TC', undefined, LED);
    const edit = await lastWrite(client, 'GPIO.OUT');
    assert.deepEqual([edit.through, edit.place], ['OUT_W1TC', undefined]);
  });

  it('edit a field so that the pin changes, and refuse what cannot be written', async () => {
    const client = await blinked();
    assert.deepEqual(await write(client, 'IO_MUX.GPIO18', 'FUN_IE', 1), { value: 0x1a00 });
    const level = async () => (Number(await client.evaluate('$GPIO.IN')) & LED) >> 18;
    assert.equal(await level(), 1);
    await write(client, 'GPIO.FUNC18_OUT_SEL_CFG', 'OUT_INV_SEL', 1);
    assert.equal(await level(), 0);
    await assert.rejects(write(client, 'GPIO.IN', undefined, 1), /GPIO.IN is read-only/);
    await assert.rejects(
      write(client, 'GPIO.PIN4', 'INT_TYPE', 8),
      /8 does not fit in GPIO.PIN4.INT_TYPE. Give 0 to 7/,
    );
    await assert.rejects(write(client, 'GPIO.PIN4', 'constructor', 0), /has no "constructor"/);
    await assert.rejects(write(client, 'GPIO.NOPE', undefined, 0), /"GPIO.NOPE" is not a register/);
    await assert.rejects(write(client, 'GPIO.OUT', undefined, 2 ** 32), /"value" is wrong/);
    await assert.rejects(write(client, 'LEDC.CONF', undefined, 1), /clock gated.*Set LEDC_CLK_EN/);
  });

  it('break after a write or a read, in a step too, and after a restart', async () => {
    const client = connect();
    const __registerBreakpoints = [{ register: 'GPIO.ENABLE', access: 'write' }];
    await client.launch(
      { program: EXAMPLE_ELF, __registerBreakpoints },
      { [MAIN_C]: [lineOf(MAIN_C, ' set_up_led();')] },
    );
    const go = async (command: string) => {
      await client.request(command);
      const { reason, description } = await client.take('stopped');
      return `${reason}: ${description}`;
    };
    await client.stop();
    await client.go('continue');
    assert.equal(
      await go('next'),
      `data breakpoint: GPIO.ENABLE_W1TS written by main.c:${lineOf(MAIN_C, 'GPIO_ENABLE_W1TS =')} with 0x00040000`,
    );
    assert.equal(await client.evaluate('$GPIO.ENABLE'), '0x00040000');

    await client.setBreakpoints(MAIN_C);
    await client.request('esp32s2/setRegisterBreakpoints', { breakpoints: [{ register: 'GPIO.OUT', access: 'read' }] });
    await client.go('restart');
    assert.equal(await go('continue'), `data breakpoint: GPIO.OUT read by main.c:${TOGGLE}`);
    assert.equal(await go('continue'), `data breakpoint: GPIO.OUT read by main.c:${TOGGLE + 1}`);
  });

  it('report a finding with its callers, and the time at a stop', async () => {
    const client = connect();
    await client.launch(
      { program: EXAMPLE_ELF, __extension: true },
      { [MAIN_C]: [lineOf(MAIN_C, 'console_listen()')] },
    );
    await client.stop();
    await write(client, 'SYSTEM.PERIP_CLK_EN0', 'TIMERGROUP_CLK_EN', 0);
    await client.go('continue');
    const { id, stack } = await client.take('esp32s2/finding');
    assert.equal(id, 'block-clock-gated');
    assert.deepEqual(
      stack.slice(0, 2).map(({ path, line }: { path: string; line: number }) => [path, line]),
      [lineOf(MAIN_C, 'TIMER_ALARM_LOW ='), lineOf(MAIN_C, ' set_up_timer();')].map((line) => [MAIN_C, line]),
    );
    const status = client.events.filter(({ event }) => event === 'esp32s2/status').at(-1)!.body;
    // It has waited for 41 of the greeting's 42 bytes, of ten bits each at 115200 baud.
    assert.deepEqual([status.isRunning, status.seconds.toFixed(4)], [false, ((41 * 10) / 115200).toFixed(4)]);

    await write(client, 'UART0.MEM_CONF', undefined, 0x12);
    await write(client, 'SYSTEM.PERIP_CLK_EN0', 'UART_MEM_CLK_EN', 0);
    await write(client, 'UART0.FIFO', undefined, 0x41);
    const byEdit = await client.take('esp32s2/finding');
    assert.deepEqual([byEdit.id, byEdit.stack], ['uart-ram-off', []]);
  });

  it('print at a stop what is still in the UART, and not again', async () => {
    const client = connect();
    await client.launch();
    await client.stop();
    await client.go('next');
    const greeting = 'Hello from the ESP32-S2! Type something.\r\n';
    assert.equal(client.printed(), greeting);
    await client.request('continue');
    await client.until(() => client.printed().includes('Blink 1'));
    assert.ok(client.printed().startsWith(`${greeting}Blink 1`));
  });

  for (const [name, firmware, rom] of [
    ['the example', EXAMPLE_ELF, undefined],
    ['idf51-ledc-fade', buildFile('idf51-ledc-fade'), ROM_PATH],
  ] as const) {
    it(`leave a run of ${name} bit-identical while they all refresh`, function () {
      if (rom && !hasFirmwareSet) this.skip();
      const end = fromSeconds(1.1);
      const plain = new Machine(loadTarget({ firmware, rom }).options);
      plain.run(end);

      const context = new Context({ send() {}, isBehind: false, close() {} }, newFolder());
      const serve = (command: string, args: object) => HANDLERS.get(command)!.serve(args, context);
      serve('launch', { image: firmware, rom, __extension: true });
      const breakpoints = ['read', 'write'].flatMap((access) =>
        ['UART0.FIFO', 'GPIO.OUT', 'LEDC.INT_RAW', 'TIMG0.RTCCALICFG'].map((register) => ({ register, access })),
      );
      serve('esp32s2/setRegisterBreakpoints', { breakpoints });
      const { machine } = context.debuggee;
      for (let limit = 0; limit < end;) {
        limit = Math.min(end, limit + fromMilliseconds(7));
        while (machine.now < limit) machine.run(limit);
        serve('esp32s2/registers', { expanded: BLOCKS.map(({ name }) => name) });
        serve('esp32s2/lastWrite', { register: 'UART0.FIFO' });
        assert.ok(machine.console.unsent.length <= 129);
      }
      assert.deepEqual(fingerprint(machine), fingerprint(plain));
    });
  }
});
