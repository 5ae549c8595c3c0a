import assert from 'node:assert/strict';
import { CONSOLE_C, EXAMPLE_ELF, lineOf, MAIN_C } from '../examples/example';
import { useAdapters } from './dap-client';

const inMain = (text: string) => `main.c:${lineOf(MAIN_C, text)}`;
const inConsole = (text: string) => `console.c:${lineOf(CONSOLE_C, text)}`;
const TOGGLE = lineOf(MAIN_C, 'GPIO_OUT ^=');

describe('debugging the example', () => {
  const connect = useAdapters();

  async function stoppedAt(path: string, text: string) {
    const client = connect();
    await client.launch({ program: EXAMPLE_ELF, stopAt: false }, { [path]: [lineOf(path, text)] });
    await client.stop();
    return client;
  }

  it('stops in main, then steps over, in and out by line', async () => {
    const client = connect();
    await client.launch();
    assert.equal(await client.stop(), `entry main ${inMain('Hello from')}`);
    assert.equal((await client.frames())[0].source!.path, MAIN_C);
    assert.equal(await client.go('next'), `step main ${inMain('  set_up_led();')}`);
    assert.match(client.printed(), /^Hello from the ESP32-S2! Type something\./);
    assert.equal(await client.go('stepIn'), `step set_up_led ${inMain('IO_MUX(LED_PIN)')}`);
    assert.equal(await client.go('next'), `step set_up_led ${inMain('GPIO_FUNC_OUT_SEL')}`);
    assert.equal(await client.go('stepOut'), `step main ${inMain('  set_up_button();')}`);
  });

  it('steps over a function with no lines, and through the interrupt that wakes it', async () => {
    const client = await stoppedAt(MAIN_C, '    cpu_wait_for_interrupt');
    assert.equal(await client.go('stepIn'), `step main ${inMain('reported_blinks != blinks')}`);
    assert.equal(await client.go('next'), `step main ${inMain('reported_blinks = blinks')}`);
  });

  it('steps by instruction without entering the interrupt or the window handlers', async () => {
    const client = await stoppedAt(MAIN_C, '    cpu_wait_for_interrupt');
    await client.setBreakpoints(MAIN_C);
    const stacks: string[] = [];
    for (let step = 0; step < 12; step++) {
      await client.go('stepIn', { granularity: 'instruction' });
      stacks.push((await client.functions()).join(' '));
    }
    // ENTRY, WAITI and RETW, whose caller the interrupt has spilled.
    assert.equal(stacks.filter((stack) => stack === 'cpu_wait_for_interrupt main _start').length, 3);
    assert.equal(stacks.filter((stack) => stack === 'main _start').length, 9);
  });

  it('stops at a breakpoint in an interrupt that comes during a step', async () => {
    const client = await stoppedAt(MAIN_C, '    cpu_wait_for_interrupt');
    await client.setBreakpoints(MAIN_C, TOGGLE);
    assert.equal(await client.go('next'), `breakpoint on_timer main.c:${TOGGLE}`);
    assert.deepEqual(await client.functions(), [
      'on_timer',
      'handle_interrupts',
      'interrupt_entry',
      '<interrupt>',
      'cpu_wait_for_interrupt',
      'main',
      '_start',
    ]);
  });

  it('keeps to its level of a recursion', async () => {
    // The first number with three digits is 100, and the first stop in it with another to come is at its top level.
    const client = await stoppedAt(CONSOLE_C, 'number / 10');
    const depth = async () => (await client.functions()).filter((name) => name === 'console_print_number').length;
    while ((await depth()) < 2) await client.go('continue');
    await client.setBreakpoints(CONSOLE_C);
    await client.go('next');
    assert.equal(await depth(), 2);
    assert.match(client.printed(), /Blink 99\r\nBlink 1?$/);
    await client.go('stepOut');
    assert.equal(await depth(), 1);
  });

  it('shows live and spilled frames, each with its own line and registers', async () => {
    const client = await stoppedAt(MAIN_C, 'report("Blink');
    await client.setBreakpoints(CONSOLE_C, lineOf(CONSOLE_C, 'UART_FIFO = byte'));
    await client.go('continue');
    const frames = await client.frames();
    assert.deepEqual(
      frames.map(({ name, source, line }) => (source ? `${name} ${source.name}:${line}` : name)),
      [
        `put ${inConsole('UART_FIFO = byte')}`,
        `console_print ${inConsole('put(*text++)')}`,
        `report ${inMain('console_print(what)')}`,
        `main ${inMain('report("Blink')}`,
        '_start',
      ],
    );
    // stack_top in link.ld.
    assert.equal(await client.evaluate('$sp', frames[4].id), '0x3ffd0000');
    assert.equal(await client.evaluate('$a12', frames[1].id), '<not saved>');
  });

  it('binds breakpoints to the next line with code, or says why it cannot', async () => {
    const client = connect();
    await client.launch();
    const comment = lineOf(MAIN_C, '// start.S calls');
    const [moved, past] = await client.setBreakpoints(MAIN_C, comment, 9999);
    assert.deepEqual([moved.verified, moved.line], [true, comment + 2]);
    assert.deepEqual([past.verified, past.message], [false, 'There is no code on or after this line.']);
    const [stranger] = await client.setBreakpoints('/elsewhere/other.c', 3);
    assert.equal(stranger.message, 'This file is not part of the program.');
    await client.stop();
    await client.request('continue');
    assert.deepEqual((await client.take('stopped')).hitBreakpointIds, [moved.id]);
  });

  it('takes a breakpoint while running, and hits it once each time', async () => {
    const client = connect();
    await client.launch({ program: EXAMPLE_ELF, stopAt: false });
    await client.until(() => client.printed().includes('Blink 2'));
    await client.setBreakpoints(MAIN_C, TOGGLE);
    assert.equal(await client.stop(), `breakpoint on_timer main.c:${TOGGLE}`);
    const before = Number(await client.evaluate('$GPIO.OUT'));
    await client.go('continue');
    assert.equal(Number(await client.evaluate('$GPIO.OUT')), before ^ (1 << 18));
  });

  it('pauses a step that would never end', async () => {
    const client = connect();
    await client.launch({ program: EXAMPLE_ELF, realtime: true });
    await client.stop();
    await client.request('stepOut');
    await client.until(() => client.printed().includes('Type something.\r\n'));
    await assert.rejects(client.frames(), /The chip is running/);
    assert.match(await client.go('pause'), /^pause /);
  });

  it('restarts with its breakpoints', async () => {
    const client = await stoppedAt(MAIN_C, 'report("Blink');
    assert.equal(await client.go('restart'), `breakpoint main ${inMain('report("Blink')}`);
    assert.equal(client.printed().match(/Hello/g)!.length, 2);
    assert.equal(await client.go('restart', { arguments: { program: EXAMPLE_ELF, stopAt: 'reset' } }), 'entry _start');
  });

  it('shows CPU and peripheral registers, and pops no FIFO for it', async () => {
    const client = await stoppedAt(CONSOLE_C, 'UART_INT_ENA =');
    const [{ id, instructionPointerReference }] = await client.frames();
    const { scopes } = await client.request('scopes', { frameId: id });
    const { variables } = await client.request('variables', scopes.at(-1));
    const shown = Object.fromEntries(variables.map(({ name, value }) => [name, value]));
    assert.deepEqual([shown.pc, shown.vecbase], [instructionPointerReference, '0x40024000']);
    assert.match(await client.evaluate('$SYSTEM.SYSCLK_CONF.SOC_CLK_SEL'), /^1 \(\w*PLL\w*\)$/);
    assert.equal(await client.evaluate('$timg0.t0config.divider'), '80');
    await assert.rejects(client.evaluate('$UART0.NOPE'), /\$UART0 has no "NOPE"/);

    await client.request('esp32s2/input', { text: 'é' });
    await client.setBreakpoints(CONSOLE_C, lineOf(CONSOLE_C, 'char byte = UART_FIFO'));
    await client.go('continue');
    assert.deepEqual(
      [await client.evaluate('$UART0.FIFO'), await client.evaluate('$UART0.FIFO')],
      ['0x000000c3', '0x000000c3'],
    );
    // The stops cut the echo between the two bytes of the character.
    await client.go('continue');
    await client.setBreakpoints(CONSOLE_C, lineOf(CONSOLE_C, "if (byte == '"));
    await client.go('continue');
    await client.setBreakpoints(CONSOLE_C);
    await client.request('continue');
    await client.until(() => client.printed().includes('Blink'));
    assert.match(client.printed(), /\r\néBlink/);
  });
});
