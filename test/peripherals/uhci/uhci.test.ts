import assert from 'node:assert/strict';
import { PERIP_CLK_EN0, range, SerialBench, UART, UART0, UART1 } from '../../support/serial-bench';

const BASE = 0x3f41_4000;
const [CONF0, INT_RAW, INT_ENA, OUT_LINK, IN_LINK, CONF1, ESCAPE_CONF] = [0x00, 0x04, 0x0c, 0x24, 0x28, 0x2c, 0x64].map(
  (each) => BASE + each,
);
const [UART1_CE, SEPER, HEAD, CRC_REC, IDLE_EOF, LEN_EOF, ENCODE_CRC, BREAK_EOF] = [10, 16, 17, 18, 19, 20, 21, 23].map(
  (bit) => 1 << bit,
);
const [OUT, IN, SOURCE, TARGET] = [0x3ffc_0000, 0x3ffc_0100, 0x3ffc_1000, 0x3ffc_3000];
const START = 1 << 29;
/** Bluetooth's three-wire SYNC message. */
const SYNC = [0x00, 0x2f, 0x00, 0xd0, 0x01, 0x7e];

/** UHCI serves UART1, and the test is at the far end, on UART0. */
describe('UHCI', () => {
  let chip: SerialBench;
  const raised = (bit: number) => chip.flag(INT_RAW, bit);
  const transmit = (bytes: number[], microseconds = 300, eof = 1) => {
    chip.store(SOURCE, bytes);
    chip.describe(OUT, { buffer: SOURCE, length: bytes.length, eof });
    chip.write(OUT_LINK, START | (OUT & 0xfffff));
    chip.advance(microseconds);
  };
  const deliver = (bytes: readonly number[]) => {
    chip.send(UART0, bytes);
    chip.advance(10 * bytes.length + 5);
  };
  const stored = (index = 0) => chip.load(TARGET + 512 * index, chip.bits(IN + 12 * index, 23, 12));

  beforeEach(() => {
    chip = new SerialBench();
    chip.routeOut(14, 4);
    chip.routeIn(4, 17);
    chip.routeOut(17, 5);
    chip.routeIn(5, 14);
    for (const uart of [UART0, UART1]) chip.write(uart + UART.CLKDIV, 80);
    chip.setBits(PERIP_CLK_EN0, 1 << 8);
    chip.write(CONF0, UART1_CE | SEPER);
    chip.describe(IN, { buffer: TARGET, size: 512, next: IN + 12 });
    chip.describe(IN + 12, { buffer: TARGET + 512, size: 512 });
    chip.write(IN_LINK, START | (IN & 0xfffff));
  });

  it('frames and escapes as SLIP does', () => {
    transmit([1, 0xc0, 0xdb, 0x11]);
    assert.deepEqual(chip.receive(UART0), [0xc0, 1, 0xdb, 0xdc, 0xdb, 0xdd, 0x11, 0xc0]);
    assert.deepEqual([0, 7, 8, 12, 13].map(raised), [true, true, true, false, true]);
    chip.setBits(ESCAPE_CONF, 3 << 6);
    transmit([0x11, 0x13]);
    assert.deepEqual(chip.receive(UART0), [0xc0, 0xdb, 0xde, 0xdb, 0xdf, 0xc0]);
  });

  it('decodes packets between runs of separators, each into its own descriptor', () => {
    chip.write(INT_ENA, 1 << 5);
    deliver([9, 0xc0, 0xc0, 1, 0xdb, 0xdc, 0xc0, 0xc0, 0xdb, 0xdd, 0xc0]);
    assert.deepEqual([stored(0), stored(1), chip.bits(IN, 31, 28)], [[1, 0xc0], [0xdb], 4]);
    assert.deepEqual([chip.read(BASE + 0x3c), chip.isAsserted(13), raised(1)], [IN + 12, true, true]);
  });

  it('loops 600 bytes back through a pad, also after a restore on the way', () => {
    chip.routeIn(5, 17);
    transmit(range(600), 2003);
    const snapshot = chip.machine.save();
    for (let run = 0; run < 2; run++) {
      assert.ok(!raised(5));
      chip.advance(4200);
      assert.deepEqual([[...stored(0), ...stored(1)], raised(5), chip.findings], [range(600), true, []]);
      chip.machine.restore(snapshot);
    }
  });

  it('appends the CRC of the three-wire transport', () => {
    chip.setBits(CONF0, ENCODE_CRC);
    transmit([...Buffer.from('123456789')]);
    // The check value of CRC-16/MCRF4XX is 0x6F91, which the transport sends with its bits reversed.
    assert.deepEqual(chip.receive(UART0).slice(-3), [0x89, 0xf6, 0xc0]);
  });

  it("fills in a header's checksum and acknowledgement number", () => {
    chip.setBits(CONF0, HEAD | LEN_EOF | CRC_REC | ENCODE_CRC);
    transmit([0x00, 0x2f, 0x00, 0x00, 0x01, 0x7e]);
    assert.deepEqual(chip.receive(UART0), [0xc0, ...SYNC, 0xc0]);
    deliver([0xc0, 0x80, 0x11, 0x00, 0x6e, 0x55, 0xc0]);
    assert.deepEqual([stored(), chip.read(BASE + 0x70)], [[0x55], 0x6e00_1180]);
    transmit([0x80, 0x01, 0x00, 0x00]);
    assert.deepEqual(chip.receive(UART0), [0xc0, 0x88, 0x01, 0x00, 0x76, 0xc0]);
  });

  it('accepts its own header and CRC, and saves the header if asked', () => {
    chip.routeIn(5, 17);
    chip.setBits(CONF0, HEAD | LEN_EOF | CRC_REC | ENCODE_CRC);
    chip.setBits(CONF1, 1 << 3);
    transmit([0x40, 0x21, 0x00, 0x00, 7, 8]);
    assert.deepEqual([stored(), raised(5), raised(6)], [[0x40, 0x21, 0x00, 0x9e, 7, 8], true, false]);
  });

  for (const [name, cause, packet] of [
    ['checksum', 1, [0x00, 0x2f, 0x00, 0xd1, 0x01, 0x7e]],
    ['sequence number', 2, [0x83, 0x01, 0x00, 0x7b]],
    ['early separator', 4, SYNC.slice(0, -1)],
    ['missing separator', 5, [...SYNC, 1]],
    ['CRC', 6, [0x40, 0x11, 0x00, 0xae, 1, 0, 0]],
  ] as const) {
    it(`reports a bad packet (${name}), then takes a good one`, () => {
      chip.setBits(CONF0, HEAD | LEN_EOF | CRC_REC);
      deliver([0xc0, ...packet, 0xc0]);
      assert.deepEqual(
        [chip.bits(BASE + 0x1c, 6, 4), chip.bits(IN, 28), raised(6), raised(5)],
        [cause, 1, true, false],
      );
      assert.equal(chip.read(BASE + 0x40), IN);
      deliver([0xc0, ...SYNC, 0xc0]);
      assert.deepEqual(stored(1), [0x01, 0x7e]);
    });
  }

  it('ends raw packets at a length', () => {
    chip.write(CONF0, UART1_CE | LEN_EOF);
    chip.write(BASE + 0xc0, 3);
    deliver(range(7));
    assert.deepEqual(
      [stored(0), stored(1)],
      [
        [0, 1, 2],
        [3, 4, 5],
      ],
    );
  });

  it('ends a raw packet at silence', () => {
    chip.write(CONF0, UART1_CE | IDLE_EOF);
    deliver([1, 2]);
    chip.advance(245);
    assert.ok(!raised(5));
    chip.advance(10);
    assert.deepEqual(stored(), [1, 2]);
  });

  it('ends a raw packet at a break', () => {
    chip.write(CONF0, UART1_CE | BREAK_EOF);
    chip.setBits(UART0 + UART.CONF0, 1 << 8);
    deliver([0, 1]);
    chip.advance(20);
    assert.deepEqual(stored(), [0, 1]);
  });

  it('reports packets that stall, and a list with no EOF', () => {
    deliver([0xc0, 1]);
    transmit([1], 1500, 0);
    assert.deepEqual([2, 3, 12].map(raised), [false, false, true]);
    chip.advance(200);
    assert.deepEqual([2, 3].map(raised), [true, true]);
  });

  it('sends a short packet from registers', () => {
    chip.write(BASE + 0x80, 0x0403_0201);
    chip.write(BASE + 0x84, 0x0807_0605);
    chip.write(BASE + 0x74, 8 | 1);
    chip.advance(300);
    assert.deepEqual([chip.receive(UART0), raised(14)], [[0xc0, ...range(8, 1), 0xc0], true]);
  });

  it('waits for SW_START', () => {
    chip.setBits(CONF1, 1 << 7);
    transmit([5]);
    assert.equal(chip.unread(UART0), 0);
    chip.setBits(CONF1, 1 << 8);
    chip.advance(40);
    assert.deepEqual(chip.receive(UART0), [0xc0, 5, 0xc0]);
  });

  it('copies memory with MEM_TRANS_EN, and keeps the owner bit with IN_LOOP_TEST', () => {
    chip.write(CONF0, (1 << 15) | (1 << 4));
    transmit(range(300));
    assert.deepEqual([stored(), chip.bits(IN, 31, 30)], [range(300), 3]);
  });

  it('reads typed bytes from UART0', () => {
    chip.write(CONF0, (1 << 9) | SEPER);
    chip.machine.input({ kind: 'serial', bytes: [0xc0, 4, 0xc0] });
    chip.advance(40);
    assert.deepEqual([stored(), chip.machine.console.typed], [[4], []]);
  });
});
