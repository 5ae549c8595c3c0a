import { requireFirmwareSet } from '../support/firmware-set';
import { SeededRandom } from '../support/seeded-random';
import { range, Twins } from '../rom/hardware/twins';

const RECEIVE_BUFFER = 0x3ffffd18;

describe("the built-in ROM's system routines, beside Espressif's", () => {
  requireFirmwareSet();

  it('set up pads alike', () => {
    const twins = new Twins();
    twins.scramble(/^IO_MUX.GPIO|PAD_HOLD$|^GPIO.(ENABLE1?|OUT1?|PIN\d+)$/, 2);
    const actions =
      'output_enable output_disable pad_select_gpio pad_pullup pad_pulldown pad_input_enable pad_input_disable pad_hold pad_unhold';
    for (const pad of [0, 5, 21, 26, 31, 32, 46, 47, 54]) {
      for (const action of actions.split(' ')) twins.run(`gpio_${action}`, pad);
      twins.run('gpio_pad_set_drv', pad, pad & 3);
      twins.run('gpio_matrix_out', pad, 14 + pad, pad & 1, (pad >> 1) & 1);
      if (pad < 54) twins.run('gpio_pin_wakeup_enable', pad, 4 + (pad & 1));
    }
    for (const pad of [5, 0x38, 0x3a, 0x3c]) twins.run('gpio_matrix_in', pad, 14, (pad >> 1) & 1);
    twins.run('gpio_pin_wakeup_disable');
    for (const half of ['', '_high']) {
      twins.run(`gpio_output_set${half}`, 0x30, 0x0c, 0xff, 0x300);
      twins.call(`gpio_input_get${half}`);
    }
  });

  it('tell the clocks, and use RTC_CNTL and the analog bus alike', () => {
    const twins = new Twins();
    for (const source of [0, 1, 2, 1]) {
      twins.set('SYSTEM.SYSCLK_CONF', source << 10);
      for (const divider of [1, 2, 4]) {
        twins.run('ets_set_xtal_div', divider);
        for (const name of ['xtal_div', 'xtal_freq', 'apb_freq']) twins.call(`ets_get_${name}`);
      }
    }
    twins.run('ets_update_cpu_frequency', 160);
    twins.call('ets_get_cpu_frequency');
    for (const cpu of range(3)) twins.call('rtc_get_reset_reason', cpu);
    twins.call('rtc_get_wakeup_cause');
    twins.call('cacl_rtc_memory_crc', 3, 0x100);
    twins.run('set_rtc_memory_crc');
    for (const [reason, spoils] of [
      [1, 0],
      [5, 0],
      [5, 1],
    ]) {
      twins.set('RTC_CNTL.STORE6', 0x40070010);
      if (spoils) twins.set('RTC_CNTL.STORE7', 1);
      twins.run('rtc_boot_control', [7], reason);
    }
    for (const choice of [1, 0]) {
      twins.run('rtc_select_apb_bridge', choice);
      twins.run('intr_matrix_set', choice, 37, 9);
    }
    twins.run('disable_default_watchdog');
    twins.run('ets_set_user_start', 0x1234);
    for (const block of range(16, 0x60)) {
      twins.call('rom_get_i2c_read_mask', block);
      twins.run('rom_i2c_writeReg', block, block & 1, 2, 0x55);
      twins.run('rom_i2c_writeReg_Mask', block, block & 1, 2, 5, 2, block & 0x1f);
      twins.call('rom_i2c_readReg', block, block & 1, 2);
      twins.call('rom_i2c_readReg_Mask', block, block & 1, 2, 6, 3);
    }
  });

  it('keep the handler tables alike', () => {
    const twins = new Twins();
    for (const mask of [0x30, 0x10, 3, -1])
      for (const name of ['ints_on', 'set_vpri', 'ints_off']) twins.call(`_xtos_${name}`, mask & ~0x18040);
    for (const number of [0, 5, 14, 24, 31, 32, -1]) {
      twins.call('_xtos_set_interrupt_handler_arg', number, 0x1234, 0x77);
      for (const handler of [0x5678, 0]) twins.call('_xtos_set_interrupt_handler', number, handler);
    }
    for (const cause of [0, 1, 9, 63, 64])
      for (const handler of [0x1234, 0]) twins.call('_xtos_set_exception_handler', cause, handler);
    for (const name of ['ets_isr_unmask', 'ets_isr_mask', 'ets_intr_lock', 'ets_intr_lock', 'ets_intr_unlock'])
      twins.run(name, 0x20);
    twins.run('ets_isr_attach', 5, 0x1234, 6);
    for (const timer of range(4)) {
      twins.run('xthal_set_ccompare', timer, 0x7000_0000 + timer);
      twins.call('xthal_get_ccompare', timer);
    }
    const source = twins.allocate(range(8, 0x04030201));
    for (const offset of range(16))
      twins.call('xthal_memcpy', twins.allocate(24) + (offset & 3), source + (offset >> 2), 3 + offset);
    twins.call('xthal_bcopy', source, twins.allocate(8), 7);
  });

  it('link descriptors alike', () => {
    const twins = new Twins();
    const list = twins.allocate(60);
    for (const [size, isFilled] of [
      [0, 0],
      [250, 0],
      [400, 1],
    ])
      twins.run('lldesc_build_chain', list, 60, 0x3ffd0000, size, 100, isFilled, [0], [0]);
    twins.call('lldesc_num2link', list, 3);
    twins.call('lldesc_set_owner', list, 2, 0);
    for (const size of [5, 4092, 9001])
      for (const receives of [0, 1]) twins.run('lldesc_setup', twins.allocate(36), size, 0x3ffd0000, receives);
    for (const name of ['roundup2', 'multofup']) for (const value of [0, 10, 16]) twins.call(name, value, 8);
  });

  it('drive the UARTs alike', () => {
    const twins = new Twins();
    const type = (text: string) =>
      twins.both((bench) => {
        bench.machine.input({ kind: 'serial', bytes: [...Buffer.from(text, 'latin1')] });
        bench.advance(200 + 100 * text.length);
      });
    twins.run('uartAttach', twins.allocate(1024));
    for (const channel of [1, 0]) {
      twins.run('uart_div_modify', channel, 0x1234);
      twins.run('uart_div_reinit', channel, 40e6);
      twins.run('Uart_Init', channel, 80e6);
      twins.run('uart_buff_switch', channel);
    }
    twins.call('GetUartDevice');
    twins.call('uart_rx_one_char', [0]);
    type('abcd\rxy\rz');
    twins.call('uart_rx_one_char', [0]);
    twins.call('uart_rx_one_char_block');
    twins.call('UartRxString', [0, 0], 8);
    for (const name of ['UartGetCmdLn', 'uart_rx_intr_handler', 'UartGetCmdLn'])
      if (name === 'UartGetCmdLn') twins.call(name, [-1, -1]);
      else twins.run(name, RECEIVE_BUFFER);
    twins.call('uart_baudrate_detect', 0, 1);
    type('U'.repeat(30));
    twins.call('uart_baudrate_detect', 0, 1);
    twins.run('Uart_Init', 0, 80e6);
    const packet = twins.allocate(16);
    for (const text of [
      'q\xc0',
      'junk\xc0ab\xdb\xdc\xdb\xddc\xc0',
      '\xc0abcdefghijkl\xc0',
      '\xc0\xc0ab',
      'cd\xc0',
      '\xc0a\xdbb\xc0',
    ]) {
      type(text);
      twins.run('uart_rx_intr_handler', RECEIVE_BUFFER);
      twins.call('recv_packet', packet, 8, 1);
    }
    twins.call('RcvMsg', packet, 8, 1);
    twins.call('SendMsg', [0x41dbc042], 4);
    twins.call('uart_tx_one_char', 65);
    twins.run('uart_tx_wait_idle', 0);
    twins.assertSameOutput();
  });

  it('format alike', () => {
    const twins = new Twins();
    const random = new SeededRandom(3);
    twins.run('uartAttach', 0);
    twins.run('Uart_Init', 0, 80e6);
    twins.call('ets_printf', 'silent');
    twins.run('ets_install_uart_printf');
    for (let round = 0; round < 60; round++) {
      const conversions = range(4).map(() =>
        random.pick(['d', 'ld', 'lld', 'u', 'llu', 'x', 'llX', 'X', 'p', 's', 'c', '%', 'f', 'i', 'D']),
      );
      const format = conversions.map(
        (each) => `%${random.pick(['', '', '-', '0', '-0'])}${random.pick(['', '3', '12', '8.2'])}${each}`,
      );
      const values = conversions.flatMap((each): (number | bigint | string)[] => {
        const word = random.word() >> random.between(0, 31);
        if (each === 's') return [random.pick(['', 'text', 0])];
        return each === 'c' ? [65] : '%fi'.includes(each) ? [] : [each.startsWith('ll') ? BigInt(word) << 20n : word];
      });
      twins.both((bench) => bench.freeAll());
      twins.call('ets_printf', `${format.join('|')}\r\n`, ...values);
    }
    twins.call('_cvt', 0x123456789abn, twins.allocate(24), 16, '0123456789abcdef');
    twins.assertSameOutput();
  });
});
