import assert from 'node:assert/strict';
import { toSeconds } from '../../../emulator/core/time';
import { RomBench, type Argument } from '../../support/rom-bench';
import { describeRom } from '../subject';

describeRom('the console, GPIO, clock and eFuse routines', (rom) => {
  let bench: RomBench;
  beforeEach(() => {
    bench = new RomBench(rom(), { engine: 'jit' });
    bench.call('uartAttach', bench.allocate(1024));
    bench.call('Uart_Init', 0, 80e6);
    bench.call('ets_install_uart_printf');
  });

  function printed(routine: string, ...args: Argument[]) {
    bench.output = '';
    bench.call(routine, ...args);
    bench.call('uart_tx_wait_idle', 0);
    return bench.output;
  }

  function type(text: string) {
    bench.machine.input({ kind: 'serial', bytes: [...Buffer.from(text, 'latin1')] });
    bench.advance(200 + 100 * text.length);
  }

  it('format numbers and text, from registers and from the stack', () => {
    assert.equal(
      printed(
        'ets_printf',
        '%d|%5d|%-5d|%05d|%u|%08X|%p|%s|%4s|%c|%lld\n',
        -12,
        34,
        56,
        -9,
        -1,
        0xabc,
        16,
        0,
        'ab',
        65,
        -(1n << 40n),
      ),
      '-12|   34|56   |-0009|4294967295|00000ABC|0x00000010|<null>|  ab|A|-1099511627776\r\n',
    );
  });

  it('format a va_list that GCC passed', () => {
    const [stack, registers] = [bench.allocate([0, 0, 0, 0, 0, 0, 0, 0, 3, 4]), bench.allocate([0, 0, 0, 0, 1, 2])];
    assert.equal(
      printed('ets_vprintf', bench.addressOf('ets_write_char_uart'), '%d %d %d %d', stack, registers, 16),
      '1 2 3 4',
    );
  });

  it('receive bytes, and exchange SLIP packets', () => {
    const buffer = bench.allocate(16);
    assert.equal(bench.call('uart_rx_one_char', buffer), 1);
    // UartDev.rcv_state: between packets.
    bench.write(0x3ffffd2c, 2);
    type('x\xc0a\xdb\xdcb\xc0');
    assert.equal(bench.call('uart_rx_one_char_block'), 0x78);
    bench.call('uart_rx_intr_handler', 0x3ffffd18);
    assert.equal(bench.call('recv_packet', buffer, 16, 1), 3);
    assert.equal(bench.stringAt(buffer), 'a\xc0b');
    assert.equal(printed('send_packet', 'a\xc0\xdb', 3), '\xc0a\xdb\xdc\xdb\xdd\xc0');
  });

  it('drive, pull, route and hold pads', () => {
    const level = (pad: number) => (bench.call(pad < 32 ? 'gpio_input_get' : 'gpio_input_get_high') >> (pad % 32)) & 1;
    for (const pad of [5, 40]) {
      const drive = (high: number) =>
        bench.call(
          pad < 32 ? 'gpio_output_set' : 'gpio_output_set_high',
          high << (pad % 32),
          (1 - high) << (pad % 32),
          0,
          0,
        );
      for (const name of ['select_gpio', 'input_enable', 'pullup']) bench.call(`gpio_pad_${name}`, pad);
      const seen = [level(pad)];
      for (const step of [
        () => bench.call('gpio_pad_pulldown', pad),
        () => bench.call('gpio_matrix_out', pad, 0x100, 1, 0),
        () => drive(1),
        () => (bench.call('gpio_pad_hold', pad), drive(0)),
        () => bench.call('gpio_pad_unhold', pad),
      ])
        seen.push((step(), bench.advance(1), level(pad)));
      assert.deepEqual(seen, [1, 0, 1, 0, 0, 1], `GPIO${pad}`);
    }
  });

  it('wait as long as asked, and reset the chip or the CPU', () => {
    bench.call('ets_update_cpu_frequency', bench.call('ets_get_apb_freq') / 1e6);
    const start = bench.machine.now;
    bench.call('ets_delay_us', 1500);
    assert.ok(Math.abs(toSeconds(bench.machine.now - start) - 1.5e-3) < 1e-6);
    for (const [routine, reason] of [
      ['software_reset_cpu', 12],
      ['software_reset', 3],
    ] as const) {
      bench.begin(routine, 0);
      bench.advance(2);
      assert.equal(bench.call('rtc_get_reset_reason', 0), reason);
    }
  });

  it('burn a key with its check bytes, purpose and protection', () => {
    const key = Uint8Array.from({ length: 32 }, (_, index) => index + 1);
    assert.equal(bench.call('ets_efuse_write_key', 5, 8, key, 32), 0);
    assert.deepEqual(bench.peek(0x3f41a0bc, 32), key);
    assert.equal(bench.read(0x3f41a1c0), 0, 'the decoder found no error');
    assert.equal(bench.bits(0x3f41a034, 31, 28), 8);
    assert.equal(bench.read(0x3f41a02c), (1 << 24) | (1 << 9));
    assert.equal(bench.call('ets_efuse_write_key', 5, 8, key, 32), 1);
    assert.deepEqual(
      [4, 5].map((block) => bench.call('ets_efuse_key_block_unused', block)),
      [1, 0],
    );
    assert.deepEqual(bench.findings, []);
  });
});
