import assert from 'node:assert/strict';
import { LibraryBench } from '../library/bench';
import { describeRom } from '../subject';

const [CONFIGURED, LINE_STATE_CHANGED, RECEIVED] = [3, -1, -4];
const [DATA_OUT, DATA_IN] = [0x03, 0x84];
const [READ, WRITE] = [1, 2];

describeRom('the USB serial port', (rom) => {
  let bench: LibraryBench;
  let port: number;
  let events: number[];

  function poll(milliseconds: number, until = () => false) {
    for (let step = 0; step < milliseconds * 4 && !until(); step++) {
      bench.advance(250);
      bench.call('usb_dc_check_poll_for_interrupts');
    }
  }

  function type(text: string) {
    bench.machine.input({ kind: 'serial', bytes: [...Buffer.from(text)] });
    poll(text.length + 5);
  }

  beforeEach(() => {
    bench = new LibraryBench(rom());
    events = [];
    bench.call('Uart_Init_USB', bench.allocate(256), 256);
    port = bench.read(bench.addressOf('uart_acm_dev'));
    bench.call(
      'cdc_acm_irq_callback_set',
      port,
      bench.callback((_, status) => void events.push(status)),
    );
    bench.call('cdc_acm_irq_state_enable', port);
    // The host sets DTR, and later RTS.
    poll(400, () => events.filter((event) => event === LINE_STATE_CHANGED).length === 2);
    poll(5);
  });

  it('is enumerated and opened by the host', () => {
    const value = bench.allocate(4);
    const line = (which: number) => (bench.call('cdc_acm_line_ctrl_get', port, which, value), bench.read(value));
    assert.ok(events.includes(CONFIGURED));
    assert.equal(bench.call('usb_dev_get_configuration'), 1);
    assert.deepEqual([1, 2, 4].map(line), [115200, 1, 1]);
    assert.deepEqual(bench.findings, []);
  });

  it('sends text, also as a console channel', () => {
    const text = '0123456789'.repeat(10);
    assert.equal(bench.call('cdc_acm_fifo_fill', port, text, 100), 100);
    poll(1);
    assert.deepEqual([bench.call('cdc_acm_irq_tx_ready', port), bench.call('cdc_acm_irq_tx_ready', port)], [1, 0]);
    bench.call('uart_tx_switch', 2);
    bench.call('ets_install_uart_printf');
    bench.call('ets_printf', '=%d\n', 42);
    bench.call('uart_tx_flush', 2);
    poll(1);
    assert.equal(bench.output, `${text}=42\r\n`);
  });

  it('receives what is typed, round and round its buffer', () => {
    const buffer = bench.allocate(128);
    bench.call('cdc_acm_irq_rx_enable', port);
    for (const letter of 'abc') {
      type(letter.repeat(70));
      assert.equal(bench.call('cdc_acm_rx_fifo_cnt', port), 70);
      assert.equal(bench.call('cdc_acm_fifo_read', port, buffer, 128), 70);
      assert.equal(bench.stringAt(buffer), letter.repeat(70));
    }
    assert.ok(events.includes(RECEIVED));
  });

  it('moves whole transfers, and calls back when each is over', function () {
    // Espressif's ROM finds no free slot for a transfer.
    if (!bench.rom.serveSimcalls) this.skip();
    const ended: number[][] = [];
    const onEnd = bench.callback((endpoint, size, context) => void ended.push([endpoint, size, context]));
    const buffer = bench.allocate(128);
    for (const endpoint of [DATA_OUT, DATA_IN])
      bench.call('usb_dc_ep_set_callback', endpoint, bench.addressOf('usb_transfer_ep_callback'));
    assert.equal(bench.call('usb_transfer', DATA_IN, 'x'.repeat(300), 300, WRITE, onEnd, 7), 0);
    poll(3);
    assert.equal(bench.call('usb_transfer', DATA_OUT, buffer, 128, READ, onEnd, 8), 0);
    type('hello');
    assert.deepEqual(ended, [
      [DATA_IN, 300, 7],
      [DATA_OUT, 5, 8],
    ]);
    assert.deepEqual([bench.output, bench.stringAt(buffer)], ['x'.repeat(300), 'hello']);
  });

  it('stays connected through a restart that it was prepared for', () => {
    bench.call('usb_dc_prepare_persist');
    bench.call('chip_usb_set_persist_flags', 1 << 31);
    bench.begin('software_reset_cpu', 0);
    bench.advance(1000);
    port = bench.call('cdc_acm_init', bench.allocate(256), 256);
    assert.equal(bench.call('chip_usb_dw_did_persist'), 1);
    bench.call('cdc_acm_fifo_fill', port, 'back\n', 5);
    poll(20);
    assert.match(bench.output, /back/);
  });
});
