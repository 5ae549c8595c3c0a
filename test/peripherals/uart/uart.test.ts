import assert from 'node:assert/strict';
import { fromFirst, PERIP_CLK_EN0, range, SerialBench, UART, UART0, UART1 } from '../../support/serial-bench';

const {
  INT_RAW,
  INT_ENA,
  INT_CLR,
  CLKDIV,
  AUTOBAUD,
  STATUS,
  CONF0,
  CONF1,
  FLOW_CONF,
  IDLE_CONF,
  RS485_CONF,
  MEM_CONF,
} = UART;
const EVENTS =
  'FULL EMPTY PARITY FRAME OVERFLOW DSR CTS BREAK TIMEOUT XON XOFF GLITCH BREAK_DONE IDLE_DONE DONE ECHO_PARITY ECHO_FRAME CLASH PATTERN'.split(
    ' ',
  );
const LOOPBACK = 1 << 14;
/** UART0 sends on 4 and UART1 on 6. Wires carry those to 5, where UART1 listens, and 7, where UART0 does. */
const [TX0, RX1, TX1, RX0, SPARE] = [4, 5, 6, 7, 8];

describe('UART', () => {
  let chip: SerialBench;
  const raised = (uart: number, event: string) => chip.flag(uart + INT_RAW, EVENTS.indexOf(event));
  const both = (action: (uart: number) => void) => [UART0, UART1].forEach(action);
  /** Lets the test drive UART1's input. */
  const listenToSpare = (level: 0 | 1 = 1) => {
    chip.setPin(SPARE, level);
    chip.routeIn(SPARE, 17);
  };

  beforeEach(() => {
    chip = new SerialBench({
      parts: [
        { type: 'wire', pins: [TX0, RX1] },
        { type: 'wire', pins: [TX1, RX0] },
      ],
    });
    chip.routeOut(14, TX0);
    chip.routeOut(17, TX1);
    chip.routeIn(RX1, 17);
    chip.routeIn(RX0, 14);
    both((uart) => chip.write(uart + CLKDIV, 80));
    chip.advance(50);
    both((uart) => chip.write(uart + INT_CLR, -1));
  });

  describe('frames', () => {
    it('interleaves long and short bits for the divider 694 + 7/16 of section 8.3.4.1', () => {
      chip.write(UART0 + CLKDIV, 694 | (7 << 20));
      const edges = chip.probe(TX0);
      chip.send(UART0, 'UUUU');
      chip.advance(400);
      const times = edges();
      const bits = times.slice(1).map((time, index) => time - times[index]);
      assert.equal(times.length, 40);
      for (const first of [0, 5, 16]) {
        const run = bits.slice(first, first + 16);
        assert.deepEqual(
          [694, 695].map((cycles) => run.filter((each) => each === cycles).length),
          [9, 7],
        );
      }
    });

    for (const [name, conf0, extraStops, expected] of [
      ['8N1', 0x1c, 0, [0, 1, 3, 9, 10]],
      ['5 bits, even parity, 1.5 stop bits', 0x22, 0, [0, 1, 3, 7, 8.5]],
      ['7 bits, odd parity, 2 stop bits', 0x3b, 0, [0, 1, 3, 8, 11]],
      ['8 bits and 3 stop bits', 0x1c, 6, [0, 1, 3, 9, 12]],
    ] as const) {
      it(`sends and receives ${name}`, () => {
        both((uart) => chip.write(uart + CONF0, 0x1800_0000 | conf0));
        chip.write(UART0 + RS485_CONF, extraStops);
        const edges = chip.probe(TX0);
        chip.send(UART0, [3, 3]);
        chip.advance(30);
        assert.deepEqual(
          fromFirst(edges())
            .slice(0, 5)
            .map((cycles) => cycles / 80),
          expected,
        );
        assert.deepEqual(chip.receive(UART1), [3, 3]);
        assert.ok(!raised(UART1, 'PARITY') && !raised(UART1, 'FRAME'));
      });
    }

    it('runs from REF_TICK', () => {
      chip.clearBits(UART0 + CONF0, 1 << 27);
      chip.write(0x3f42_6004, 39 | (7 << 8) | (1 << 16));
      chip.write(UART0 + CLKDIV, 100);
      chip.write(UART1 + CLKDIV, 8000);
      chip.send(UART0, 'k');
      chip.advance(940);
      assert.equal(chip.unread(UART1), 0);
      chip.advance(20);
      assert.deepEqual(chip.receive(UART1), [0x6b]);
    });

    it('is busy until the last stop bit ends', () => {
      chip.write(UART0 + INT_ENA, 1 << 14);
      chip.send(UART0, 'ab');
      chip.advance(19.9);
      assert.deepEqual([chip.bits(UART0 + STATUS, 25, 16), chip.isAsserted(37), chip.output], [0, false, 'a']);
      assert.notEqual(chip.bits(UART0 + UART.FSM_STATUS, 7, 4), 0);
      chip.advance(0.2);
      assert.deepEqual([chip.bits(UART0 + UART.FSM_STATUS, 7, 4), chip.isAsserted(37), chip.output], [0, true, 'ab']);
    });

    it('holds a frame while its clock is gated', () => {
      chip.send(UART0, [0]);
      chip.advance(5);
      chip.clearBits(PERIP_CLK_EN0, 1 << 2);
      chip.advance(100);
      assert.deepEqual([chip.level(TX0), chip.output], [0, '']);
      chip.setBits(PERIP_CLK_EN0, 1 << 2);
      chip.advance(3.9);
      assert.equal(chip.level(TX0), 0);
      chip.advance(1.2);
      assert.deepEqual([chip.level(TX0), chip.output], [1, '\0']);
    });

    it('survives a divider of zero', () => {
      both((uart) => chip.write(uart + CLKDIV, 0));
      chip.send(UART0, 'ok');
      chip.advance(5);
      assert.equal(chip.output, 'ok');
    });

    it('inverts TXD and RXD', () => {
      chip.setBits(UART0 + CONF0, 1 << 22);
      chip.setBits(UART1 + CONF0, 1 << 19);
      chip.advance(5);
      assert.equal(chip.level(TX0), 0);
      chip.send(UART0, [0xa7]);
      chip.advance(11);
      assert.deepEqual(chip.receive(UART1), [0xa7]);
    });

    it('sends a break after the data, then keeps the idle time', () => {
      chip.write(UART0 + IDLE_CONF, (25 << 20) | (12 << 10));
      const edges = chip.probe(TX0);
      chip.send(UART0, [0xff]);
      chip.setBits(UART0 + CONF0, 1 << 8);
      chip.advance(36);
      assert.deepEqual(
        [raised(UART0, 'BREAK_DONE'), raised(UART0, 'IDLE_DONE'), raised(UART1, 'BREAK')],
        [true, false, true],
      );
      chip.clearBits(UART0 + CONF0, 1 << 8);
      chip.send(UART0, [0xff]);
      chip.advance(30);
      assert.deepEqual(
        fromFirst(edges()).map((cycles) => cycles / 80),
        [0, 1, 10, 35, 47, 48],
      );
      assert.ok(raised(UART0, 'IDLE_DONE'));
      assert.deepEqual([chip.receive(UART1), chip.findings], [[0xff, 0, 0xff], []]);
    });
  });

  describe('receiver', () => {
    it('takes a bit-banged frame, ignoring noise between its samples', () => {
      listenToSpare();
      chip.bitBang(SPARE, '00000 11110 01000 11111 00000 00001 11111 00000 11111 11111 1', 0.2);
      assert.deepEqual(chip.receive(UART1), [0b1010_0101]);
    });

    it('reports a short start bit as a glitch', () => {
      listenToSpare();
      chip.bitBang(SPARE, '01', 0.3);
      chip.advance(20);
      assert.deepEqual([raised(UART1, 'GLITCH'), chip.unread(UART1), chip.findings], [true, 0, []]);
    });

    it('keeps bytes with parity and frame errors, unless ERR_WR_MASK is set', () => {
      listenToSpare();
      chip.setBits(UART1 + CONF0, 2);
      chip.bitBang(SPARE, '0 10000000 0 11', 1);
      assert.deepEqual([raised(UART1, 'PARITY'), raised(UART1, 'FRAME')], [true, false]);
      chip.bitBang(SPARE, '0 01000000 1 01', 1);
      assert.ok(raised(UART1, 'FRAME'));
      chip.setBits(UART1 + CONF0, 1 << 26);
      chip.bitBang(SPARE, '0 10000000 0 11', 1);
      assert.deepEqual(chip.receive(UART1), [1, 2]);
    });

    for (const divider of [8, 40, 72, 88, 160, 960]) {
      it(`finds a mismatch with a sender whose divider is ${divider}, not 80`, () => {
        chip.write(UART0 + CLKDIV, divider);
        chip.send(UART0, 'The quick brown fox jumps over the lazy dog');
        chip.advance(5500);
        assert.deepEqual(chip.findings, ['uart-baud-mismatch']);
      });
    }

    it('bears a sender that is 2.5 % off', () => {
      chip.write(UART0 + CLKDIV, 78);
      chip.send(UART0, range(120));
      chip.advance(1300);
      assert.deepEqual([chip.receive(UART1), chip.findings], [range(120), []]);
    });

    it('raises FULL at its threshold, TIMEOUT after silence and OVERFLOW past 128 bytes', () => {
      chip.write(UART1 + CONF1, (1 << 31) | 4);
      chip.send(UART0, 'abc');
      chip.advance(39);
      assert.deepEqual([raised(UART1, 'FULL'), raised(UART1, 'TIMEOUT')], [false, false]);
      chip.advance(1.1);
      assert.ok(raised(UART1, 'TIMEOUT'));
      chip.send(UART0, range(125));
      chip.advance(10);
      assert.ok(raised(UART1, 'FULL'));
      chip.advance(1250);
      assert.ok(!raised(UART1, 'OVERFLOW'));
      chip.send(UART0, 'x');
      chip.advance(11);
      assert.deepEqual([raised(UART1, 'OVERFLOW'), chip.unread(UART1)], [true, 128]);
    });

    it('does not pop the FIFO for a peek', () => {
      chip.send(UART0, 'p');
      chip.advance(11);
      assert.deepEqual([chip.bits(UART1), chip.bits(UART1), chip.unread(UART1)], [0x70, 0x70, 1]);
    });

    it('measures pulses for autobaud, without those below the filter', () => {
      listenToSpare();
      chip.write(UART1 + AUTOBAUD, (16 << 8) | 1);
      chip.bitBang(SPARE, '01', 0.1);
      chip.bitBang(SPARE, '1 0 10101010 1', 5);
      // The ROM takes the divider to be (LOWPULSE + HIGHPULSE + 2) / 2.
      const registers = [0x28, 0x2c, 0x6c, 0x70, 0x30].map((offset) => chip.read(UART1 + offset));
      assert.deepEqual([registers, chip.findings], [[399, 399, 799, 799, 10], []]);
    });

    for (const [name, before, gap, count, after, expected] of [
      ['finds the AT pattern', 20, 4, 3, 20, true],
      ['needs silence before the AT pattern', 18, 0, 3, 20, false],
      ['needs short gaps in the AT pattern', 20, 5, 3, 20, false],
      ['needs enough AT characters', 20, 0, 2, 20, false],
      ['needs silence after the AT pattern', 20, 0, 3, 18, false],
    ] as const) {
      it(name, () => {
        listenToSpare();
        [20, 20, 5].forEach((bits, index) => chip.write(UART1 + 0x4c + 4 * index, bits));
        const pluses = Array(count).fill('0 11010100 1').join('1'.repeat(gap));
        chip.bitBang(SPARE, `0 10000110 1${'1'.repeat(before)}${pluses}${'1'.repeat(after)} 0 10000110 1`, 1);
        chip.advance(40);
        assert.equal(raised(UART1, 'PATTERN'), expected);
      });
    }
  });

  describe('shared RAM', () => {
    it('raises EMPTY below its threshold, and loses a write to a full FIFO', () => {
      chip.send(UART1, range(130));
      chip.write(UART1 + INT_CLR, -1);
      assert.deepEqual([chip.bits(UART1 + STATUS, 25, 16), chip.findings], [128, ['uart-tx-overflow']]);
      chip.advance(325);
      assert.ok(!raised(UART1, 'EMPTY'));
      chip.advance(10);
      assert.ok(raised(UART1, 'EMPTY'));
    });

    it("lets UART0's transmit FIFO grow over UART1's", () => {
      both((uart) => chip.write(uart + FLOW_CONF, 1 << 3));
      chip.write(UART0 + MEM_CONF, (2 << 4) | (1 << 1));
      chip.send(UART1, [1]);
      chip.send(UART0, range(200));
      assert.equal(chip.bits(UART0 + STATUS, 25, 16), 200);
      chip.write(UART1 + FLOW_CONF, 1 << 2);
      chip.advance(11);
      assert.deepEqual(chip.receive(UART0), [128]);
    });

    it('empties a FIFO on its reset bit', () => {
      chip.send(UART0, 'abcd');
      chip.advance(15);
      chip.setBits(UART0 + CONF0, 1 << 18);
      chip.setBits(UART1 + CONF0, 1 << 17);
      both((uart) => chip.clearBits(uart + CONF0, 3 << 17));
      chip.advance(50);
      assert.deepEqual([chip.output, chip.receive(UART1)], ['ab', [0x62]]);
    });

    it('holds nothing while UART_MEM is gated', () => {
      chip.clearBits(PERIP_CLK_EN0, 1 << 24);
      chip.send(UART0, 'a');
      chip.advance(11);
      assert.deepEqual([chip.output, chip.findings], ['\0', ['uart-ram-off']]);
    });
  });

  describe('flow control', () => {
    const pump = (count: number) => {
      const received: number[] = [];
      for (let turn = 0; turn < count; turn++) {
        received.push(...chip.receive(UART1));
        chip.advance(200);
      }
      return received;
    };

    it("stops UART0 through UART1's RTS, and loses nothing", () => {
      chip.routeOut(18, SPARE);
      chip.routeIn(SPARE, 15);
      chip.setBits(UART1 + MEM_CONF, 10 << 7);
      chip.setBits(UART1 + CONF1, 1 << 30);
      chip.setBits(UART0 + CONF0, 1 << 15);
      chip.send(UART0, range(100));
      chip.advance(1000);
      assert.deepEqual([chip.unread(UART1), chip.level(SPARE), raised(UART0, 'CTS')], [11, 1, true]);
      assert.deepEqual(pump(11), range(100));
    });

    it('stops UART0 with XOFF, and resumes it with XON', () => {
      both((uart) => chip.write(uart + FLOW_CONF, 3));
      chip.write(UART1 + UART.SWFC_CONF0, (0x13 << 9) | 10);
      chip.write(UART1 + UART.SWFC_CONF1, (0x11 << 9) | 2);
      chip.send(UART0, range(60, 32));
      chip.advance(1000);
      assert.deepEqual([chip.unread(UART1), raised(UART0, 'XOFF'), raised(UART0, 'XON')], [12, true, false]);
      assert.deepEqual(pump(8), range(60, 32));
      assert.deepEqual([raised(UART0, 'XON'), chip.unread(UART0)], [true, 0]);
    });

    it('sends XOFF on request, after the present byte', () => {
      chip.send(UART0, 'ab');
      chip.write(UART0 + FLOW_CONF, 1 << 5);
      chip.advance(31);
      assert.deepEqual([chip.receive(UART1), chip.read(UART0 + FLOW_CONF)], [[0x61, 0x13, 0x62], 0]);
    });

    it('loops data, RTS and DTR back, and keeps them from the console', () => {
      chip.setBits(UART0 + CONF0, LOOPBACK);
      assert.equal(chip.bits(UART0 + STATUS, 14, 13), 3);
      chip.write(UART0 + INT_CLR, -1);
      chip.setBits(UART0 + CONF0, 3 << 6);
      assert.deepEqual(
        [chip.bits(UART0 + STATUS, 14, 13), raised(UART0, 'CTS'), raised(UART0, 'DSR')],
        [0, true, true],
      );
      chip.send(UART0, range(100, 200));
      chip.advance(1001);
      assert.deepEqual([chip.receive(UART0), chip.output], [range(100, 200), '']);
    });

    it('makes no stray bytes when re-routed or looped back', () => {
      chip.routeOut(14, SPARE);
      chip.routeIn(SPARE, 17);
      chip.advance(20);
      chip.setBits(UART1 + CONF0, LOOPBACK);
      chip.advance(20);
      chip.clearBits(UART1 + CONF0, LOOPBACK);
      chip.advance(20);
      chip.send(UART0, 'r');
      chip.advance(20);
      assert.deepEqual([chip.receive(UART1), chip.findings], [[0x72], []]);
    });
  });

  describe('RS-485', () => {
    it('raises DTR while sending, through the turnaround delay', () => {
      chip.write(UART1 + RS485_CONF, 1 | 4);
      chip.routeOut(21, SPARE);
      const edges = chip.probe(SPARE);
      assert.equal(chip.level(SPARE), 0);
      chip.send(UART1, 'ab');
      chip.advance(30);
      assert.deepEqual(
        fromFirst(edges()).map((cycles) => Math.round(cycles / 80)),
        [0, 22],
      );
    });

    it('hears its own echo only when snooping', () => {
      chip.routeIn(TX1, 17);
      for (const [conf, expected] of [
        [1, []],
        [1 | 8 | 16, [0x31, 0x32]],
      ] as const) {
        chip.write(UART1 + RS485_CONF, conf);
        chip.send(UART1, '12');
        chip.advance(30);
        assert.deepEqual([chip.receive(UART1), raised(UART1, 'CLASH')], [expected, false]);
      }
    });

    it('detects a clash', () => {
      chip.write(UART1 + RS485_CONF, 1 | 8 | 16);
      chip.send(UART1, 'a');
      chip.send(UART0, 'b');
      chip.advance(11);
      assert.ok(raised(UART1, 'CLASH'));
    });

    it('waits for an incoming frame to end', () => {
      chip.write(UART1 + RS485_CONF, 1);
      chip.send(UART0, 'b');
      chip.advance(2);
      chip.send(UART1, [0]);
      chip.advance(7);
      assert.equal(chip.level(TX1), 1);
      chip.advance(1);
      assert.equal(chip.level(TX1), 0);
    });
  });

  describe('IrDA', () => {
    it('sends each 0 as a pulse in the 9th to 11th sixteenths, which the other UART decodes', () => {
      chip.setBits(UART0 + CONF0, (1 << 16) | (1 << 10) | (1 << 11));
      chip.setBits(UART1 + CONF0, (1 << 16) | (1 << 13));
      chip.advance(20);
      chip.receive(UART1);
      const edges = chip.probe(TX0);
      const start = chip.machine.now / 12 + 1;
      chip.send(UART0, [0xfd, 0x00, 0xa5]);
      chip.advance(32);
      assert.deepEqual(
        edges()
          .slice(0, 4)
          .map((time) => (time - start) / 5),
        [8, 11, 32 + 8, 32 + 11],
      );
      assert.deepEqual(chip.receive(UART1), [0xfd, 0x00, 0xa5]);
    });

    it('is deaf while sending, except to itself with IRDA_DPLX', () => {
      chip.setBits(UART1 + CONF0, (1 << 16) | (1 << 10));
      chip.send(UART0, 'a');
      chip.advance(12);
      chip.setBits(UART1 + CONF0, 1 << 9);
      chip.send(UART1, 'b');
      chip.advance(12);
      assert.deepEqual(chip.receive(UART1), [0x62]);
    });
  });

  it('lets the CPU run on before a newly enabled event interrupts it, but drops a disabled one at once', () => {
    chip.write(UART1 + INT_ENA, 1 << 1);
    assert.ok(!chip.isAsserted(38));
    chip.advance(0.2);
    assert.ok(chip.isAsserted(38));
    chip.write(UART1 + INT_ENA, 0);
    assert.ok(!chip.isAsserted(38));
  });

  it('is saved and restored in the middle of a frame', () => {
    chip.send(UART0, range(20, 90));
    chip.advance(54.3);
    const snapshot = chip.machine.save();
    for (let run = 0; run < 2; run++) {
      chip.advance(146);
      assert.deepEqual(chip.receive(UART1), range(20, 90));
      chip.machine.restore(snapshot);
    }
  });
});
