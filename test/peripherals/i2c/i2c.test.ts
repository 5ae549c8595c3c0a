import assert from 'node:assert/strict';
import { fromFirst, PERIP_CLK_EN0, range, SerialBench } from '../../support/serial-bench';

const [MASTER, SLAVE] = [0x6001_3000, 0x6002_7000];
const [CTR, SR, TO, SLAVE_ADDR, FIFO_ST, FIFO_CONF, DATA, INT_RAW, INT_CLR, INT_ENA] = range(10, 1).map((n) => 4 * n);
const [COMD, SP_CONF, STRETCH_CONF, RAM] = [0x58, 0xa0, 0xa4, 0x100];
const EVENTS =
  'RX_WM TX_WM RX_OVF END BYTE ARBITRATION TX_UDF COMPLETE TIMEOUT START NACK TX_OVF RX_UDF SCL_ST_TO MAIN_ST_TO DET_START STRETCH'.split(
    ' ',
  );
const [RSTART, STOP, END] = [0, 3 << 11, 4 << 11];
const write = (count: number, checksAck = true) => (1 << 11) | (+checksAck << 8) | count;
const read = (count: number, ack = 0) => (2 << 11) | (ack << 10) | count;
/** I2C0 is on pads 4 and 5, wired to I2C1 on 6 and 7. */
const [SCL, SDA] = [4, 5];
const ADDRESS = 0x2a;
const [TO_WRITE, TO_READ] = [ADDRESS << 1, (ADDRESS << 1) | 1];
const BYTE_MICROSECONDS = 90;

describe('I2C', () => {
  let chip: SerialBench;
  const raised = (base: number, event: string) => chip.flag(base + INT_RAW, EVENTS.indexOf(event));
  const queue = (base: number, bytes: number[]) => bytes.forEach((byte) => chip.write(base + DATA, byte));
  const drain = (base: number) => Array.from({ length: chip.bits(base + SR, 13, 8) }, () => chip.read(base + DATA));
  const begin = (commands: number[], bytes: number[] = [], base = MASTER) => {
    chip.write(base + INT_CLR, -1);
    queue(base, bytes);
    commands.forEach((command, index) => chip.write(base + COMD + 4 * index, command));
    chip.setBits(base + CTR, 1 << 5);
  };
  const run = (commands: number[], bytes: number[] = []) => {
    begin(commands, bytes);
    chip.advance(commands.reduce((total, command) => total + (command & 0xff) * BYTE_MICROSECONDS + 20, 0));
  };
  /** The timing that ESP-IDF's HAL derives from half a period. */
  const setTiming = (base: number, half: number) => {
    const high = half / 2 + 2;
    const values = {
      0x00: half - 1,
      0x30: half / 2,
      0x34: half / 2 - 1,
      0x38: high | ((half - high) << 14),
      0x40: half - 1,
      0x44: half,
      0x48: half,
      0x4c: half,
    };
    for (const [offset, value] of Object.entries(values)) chip.write(base + +offset, value);
  };

  beforeEach(() => {
    chip = new SerialBench({
      parts: [
        { type: 'wire', pins: [SCL, 6] },
        { type: 'wire', pins: [SDA, 7] },
        { type: 'i2c-eeprom', scl: SCL, sda: SDA },
      ],
    });
    chip.setBits(PERIP_CLK_EN0, (1 << 7) | (1 << 18));
    for (const [signal, pad] of [
      [29, SCL],
      [30, SDA],
      [95, 6],
      [96, 7],
    ]) {
      chip.routeOut(signal, pad, true);
      chip.routeIn(pad, signal);
    }
    setTiming(MASTER, 400);
    chip.write(MASTER + CTR, 0xa13);
    chip.write(SLAVE + 0x30, 10);
    chip.write(SLAVE + SLAVE_ADDR, ADDRESS);
    chip.advance(10);
  });

  describe('master', () => {
    it('keeps the timing of section 15.3.3', () => {
      chip.write(MASTER + 0x40, 99);
      chip.write(MASTER + 0x4c, 150);
      const [scl, sda] = [chip.probe(SCL), chip.probe(SDA)];
      run([RSTART, write(1, false), STOP], [0x80]);
      const [start] = sda();
      assert.deepEqual(
        fromFirst(scl()),
        range(20).map((edge) => 400 * edge),
      );
      assert.equal(scl()[0] - start, 100);
      assert.deepEqual(
        sda()
          .slice(1, 3)
          .map((time) => time - scl()[0]),
        [200, 1000],
      );
      assert.equal(sda().at(-1)! - scl().at(-1)!, 150);
    });

    it('runs from REF_TICK', () => {
      chip.clearBits(MASTER + CTR, 1 << 11);
      setTiming(MASTER, 10);
      const scl = chip.probe(SCL);
      begin([RSTART, write(2), STOP], [TO_WRITE, 5]);
      chip.advance(450);
      assert.deepEqual([scl()[4] - scl()[2], drain(SLAVE)], [1600, [5]]);
    });

    it('writes a page of the EEPROM, polls it while busy and reads it back', () => {
      run([RSTART, write(10), STOP], [0xa0, 16, ...range(8, 0xf0)]);
      run([RSTART, write(1), STOP], [0xa0]);
      assert.ok(raised(MASTER, 'NACK'));
      chip.advance(5000);
      run([RSTART, write(2), RSTART, write(1), read(7), read(1, 1), STOP], [0xa0, 16, 0xa1]);
      assert.deepEqual([drain(MASTER), raised(MASTER, 'NACK'), chip.findings], [range(8, 0xf0), false, []]);
    });

    it('answers a NACK with a STOP, and leaves the other commands undone', () => {
      chip.write(MASTER + INT_ENA, 1 << 10);
      run([RSTART, write(3), STOP], [0x20, 1, 2]);
      assert.deepEqual(
        [chip.isAsserted(52), chip.bits(MASTER + SR, 0), chip.bits(MASTER + SR, 4), chip.bits(MASTER + SR, 23, 18)],
        [true, 1, 0, 2],
      );
      assert.deepEqual(
        range(3).map((index) => chip.flag(MASTER + COMD + 4 * index, 31)),
        [true, false, false],
      );
    });

    it('lets a driver add its own STOP after a NACK', () => {
      begin([RSTART, write(1), END], [0x20]);
      chip.advance(97);
      assert.ok(raised(MASTER, 'NACK'));
      const scl = chip.probe(SCL);
      run([STOP]);
      run([STOP]);
      assert.deepEqual([scl().length, chip.bits(MASTER + SR, 4), raised(MASTER, 'COMPLETE')], [1, 0, true]);
    });

    it('drives open-drain by itself without FORCE_OUT', () => {
      chip.clearBits(MASTER + CTR, 3);
      chip.routeOut(29, SCL);
      chip.routeOut(30, SDA);
      run([RSTART, write(2), STOP], [TO_WRITE, 0x77]);
      assert.deepEqual([drain(SLAVE), chip.findings], [[0x77], []]);
    });

    it('holds the lines low with the power-down bits', () => {
      chip.write(MASTER + SP_CONF, 3 << 6);
      assert.deepEqual([chip.level(SCL), chip.level(SDA)], [0, 0]);
    });

    it('times out when SCL is held low', () => {
      chip.write(MASTER + TO, (1 << 24) | 8000);
      chip.setPin(SCL, 0);
      chip.advance(1);
      begin([RSTART, write(1), STOP], [TO_WRITE]);
      chip.advance(99);
      assert.deepEqual(
        [raised(MASTER, 'TIMEOUT'), raised(MASTER, 'SCL_ST_TO'), raised(MASTER, 'MAIN_ST_TO')],
        [false, true, true],
      );
      chip.advance(2);
      assert.deepEqual(
        [raised(MASTER, 'TIMEOUT'), chip.bits(MASTER + SR, 2), chip.findings],
        [true, 1, ['i2c-scl-stuck-low']],
      );
    });

    for (const [way, giveUp] of Object.entries({
      FSM_RST: () => chip.setBits(MASTER + CTR, 1 << 10),
      'a reset of the block': () => chip.setBits(0x3f4c_0048, 1 << 7),
    }))
      it(`reports SCL held low when software gives up by ${way}, as ESP-IDF does`, () => {
        chip.write(MASTER + TO, 2000);
        chip.setPin(SCL, 0);
        chip.advance(1);
        begin([RSTART, write(1), STOP], [TO_WRITE]);
        chip.advance(1000);
        assert.deepEqual(chip.findings, []);
        giveUp();
        assert.deepEqual(chip.findings, ['i2c-scl-stuck-low']);
      });

    it('frees a slave that holds SDA with nine pulses, then runs a waiting transfer', () => {
      queue(SLAVE, [0]);
      begin([RSTART, write(1), read(1, 1), STOP], [TO_READ]);
      chip.advance(112);
      chip.setBits(MASTER + CTR, 1 << 10);
      assert.deepEqual([chip.level(SDA), chip.bits(MASTER + CTR, 10)], [0, 0]);
      chip.write(MASTER + SP_CONF, (9 << 1) | 1);
      begin([RSTART, write(2), STOP], [TO_WRITE, 9]);
      chip.advance(85);
      assert.equal(chip.bits(MASTER + SP_CONF, 0), 1);
      chip.advance(250);
      assert.deepEqual([chip.bits(MASTER + SP_CONF, 0), drain(SLAVE)], [0, [9]]);
    });

    describe('beside another master', () => {
      beforeEach(() => {
        setTiming(SLAVE, 480);
        chip.write(SLAVE + CTR, 0xa13);
      });

      it('loses arbitration to a lower byte, which goes through unharmed', () => {
        begin([RSTART, write(3), STOP], [0xa0, 3, 0x11], SLAVE);
        run([RSTART, write(3), STOP], [0xa0, 4, 0x22]);
        chip.advance(5100);
        assert.deepEqual(
          [raised(MASTER, 'ARBITRATION'), chip.bits(MASTER + SR, 3), raised(SLAVE, 'ARBITRATION')],
          [true, 1, false],
        );
        chip.setBits(MASTER + FIFO_CONF, 1 << 13);
        chip.clearBits(MASTER + FIFO_CONF, 1 << 13);
        run([RSTART, write(2), RSTART, write(1), read(1), read(1, 1), STOP], [0xa0, 3, 0xa1]);
        assert.deepEqual(drain(MASTER), [0x11, 0xff]);
      });

      it('waits for a busy bus', () => {
        begin([RSTART, write(2), STOP], [0xa0, 0], SLAVE);
        chip.advance(30);
        run([RSTART, write(1), STOP], [0xa0]);
        assert.ok(!raised(MASTER, 'START'));
        chip.advance(200);
        assert.deepEqual(
          ['COMPLETE', 'NACK', 'ARBITRATION'].map((event) => raised(MASTER, event)),
          [true, false, false],
        );
      });
    });

    it('survives zero timing, empty commands and a list with no end', () => {
      for (const offset of [0x00, 0x30, 0x34, 0x38, 0x40, 0x44, 0x48, 0x4c]) chip.write(MASTER + offset, 0);
      chip.clearBits(MASTER + CTR, 1 << 9);
      run([RSTART, write(0), write(2, false), ...Array(13).fill(RSTART)]);
      assert.deepEqual([raised(MASTER, 'TX_UDF'), chip.flag(MASTER + COMD + 60, 31)], [true, true]);
    });
  });

  describe('I2C0 to I2C1', () => {
    it('writes with a 7-bit address (15.4.1)', () => {
      chip.write(SLAVE + INT_ENA, 1 << 7);
      run([RSTART, write(13), STOP], [TO_WRITE, ...range(12, 250)]);
      assert.deepEqual([raised(SLAVE, 'RX_WM'), raised(SLAVE, 'DET_START'), chip.isAsserted(53)], [true, true, true]);
      assert.deepEqual([drain(SLAVE), raised(MASTER, 'COMPLETE'), chip.findings], [range(12, 250), true, []]);
    });

    it('writes and reads with a 10-bit address (15.4.2, 15.4.6)', () => {
      chip.write(SLAVE + SLAVE_ADDR, (1 << 31) | (0xb5 << 7) | 0x7a);
      queue(SLAVE, [6, 7]);
      run([RSTART, write(3), STOP], [0xf4, 0xb5, 1]);
      run([RSTART, write(2), read(1, 1), STOP], [0xf5, 0xb5]);
      run([RSTART, write(2), RSTART, write(1), read(1, 1), STOP], [0xf4, 0xb5, 0xf5]);
      assert.deepEqual([drain(SLAVE), drain(MASTER), raised(MASTER, 'NACK')], [[1], [6, 7], false]);
      run([RSTART, write(2), STOP], [0xf4, 0xb4]);
      assert.ok(raised(MASTER, 'NACK'));
    });

    it('writes and reads at a RAM address, wrapping at 32 (15.4.3, 15.4.7)', () => {
      chip.setBits(SLAVE + FIFO_CONF, 3 << 10);
      run([RSTART, write(5), STOP], [TO_WRITE, 30, 1, 2, 3]);
      assert.deepEqual(
        [30, 31, 0].map((address) => chip.read(SLAVE + RAM + 4 * address)),
        [1, 2, 3],
      );
      assert.deepEqual([chip.bits(SLAVE + FIFO_ST, 4, 0), chip.bits(SLAVE + FIFO_ST, 9, 5)], [30, 0]);
      range(32).forEach((address) => chip.write(SLAVE + RAM + 4 * address, 100 + address));
      run([RSTART, write(2), RSTART, write(1), read(1), read(1, 1), STOP], [TO_WRITE, 9, TO_READ]);
      assert.deepEqual(drain(MASTER), [109, 110]);
    });

    it('runs a master from its RAM without FIFOs', () => {
      chip.setBits(MASTER + FIFO_CONF, 1 << 10);
      [TO_WRITE, 8, 9].forEach((byte, address) => chip.write(MASTER + RAM + 4 * address, byte));
      run([RSTART, write(3), STOP]);
      assert.deepEqual([drain(SLAVE), chip.read(MASTER + RAM + 0x80 + 4)], [[8, 9], 8]);
    });

    it('writes in segments, holding SCL low after END (15.4.4)', () => {
      chip.write(MASTER + TO, (1 << 24) | 1000);
      run([RSTART, write(32), END], [TO_WRITE, ...range(31)]);
      assert.deepEqual(
        [raised(MASTER, 'END'), chip.level(SCL), chip.bits(SLAVE + SR, 4), drain(SLAVE)],
        [true, 0, 1, range(31)],
      );
      // ESP-IDF's asynchronous driver spins here until the master's own BUS_BUSY is clear.
      assert.equal(chip.bits(MASTER + SR, 4), 0);
      run([write(20), END], range(20, 31));
      run([STOP]);
      assert.deepEqual([drain(SLAVE), raised(MASTER, 'COMPLETE'), chip.level(SCL)], [range(20, 31), true, 1]);
    });

    it('reads full lengths, in segments (15.4.5, 15.4.8)', () => {
      queue(SLAVE, range(32));
      begin([RSTART, write(1), read(32), END], [TO_READ]);
      chip.advance(20 * BYTE_MICROSECONDS);
      queue(SLAVE, range(10, 32));
      chip.advance(14 * BYTE_MICROSECONDS);
      assert.deepEqual([drain(MASTER), chip.bits(SLAVE + SR, 5), chip.bits(SLAVE + SR, 1)], [range(32), 1, 1]);
      run([read(9), read(1, 1), STOP]);
      assert.deepEqual([drain(MASTER), raised(SLAVE, 'NACK')], [range(10, 32), true]);
    });

    it('sends the lowest bit first if asked', () => {
      chip.setBits(MASTER + CTR, 3 << 6);
      queue(SLAVE, [0x80]);
      run([RSTART, write(2), RSTART, write(1), read(1, 1), STOP], [0x2a, 0x03, 0xaa]);
      assert.deepEqual([drain(SLAVE), drain(MASTER)], [[0xc0], [0x01]]);
    });

    it('refuses a 33rd byte, and flags misuse of the FIFO port', () => {
      run([RSTART, write(32), END], [TO_WRITE, ...range(31)]);
      run([write(2), STOP], [31, 32]);
      assert.deepEqual([raised(MASTER, 'NACK'), raised(SLAVE, 'RX_OVF'), drain(SLAVE)], [true, true, range(32)]);
      chip.read(SLAVE + DATA);
      queue(SLAVE, range(33));
      assert.deepEqual([raised(SLAVE, 'RX_UDF'), raised(SLAVE, 'TX_OVF')], [true, true]);
    });

    it('raises the transmit watermark below its threshold', () => {
      begin([RSTART, write(6), STOP], [TO_WRITE, ...range(5)]);
      chip.write(MASTER + INT_CLR, -1);
      chip.advance(180);
      assert.ok(!raised(MASTER, 'TX_WM'));
      chip.advance(10);
      assert.ok(raised(MASTER, 'TX_WM'));
    });

    it('stretches the clock when addressed for a read, when empty and when full (15.5)', () => {
      const resume = (cause: number, action: () => void) => {
        assert.deepEqual([raised(SLAVE, 'STRETCH'), chip.bits(SLAVE + SR, 15, 14), chip.level(SCL)], [true, cause, 0]);
        action();
        chip.write(SLAVE + INT_CLR, -1);
        chip.setBits(SLAVE + STRETCH_CONF, 1 << 11);
        chip.advance(12.7);
        assert.equal(chip.level(SCL), 0);
        chip.advance(200);
      };
      chip.write(SLAVE + STRETCH_CONF, (1 << 10) | 0x3ff);
      run([RSTART, write(1), read(1), read(1, 1), STOP], [TO_READ]);
      resume(0, () => queue(SLAVE, [0x12]));
      resume(1, () => queue(SLAVE, [0x34]));
      assert.deepEqual(drain(MASTER), [0x12, 0x34]);
      run([RSTART, write(32), END], [TO_WRITE, ...range(31)]);
      run([write(2), STOP], [31, 32]);
      resume(2, () => assert.deepEqual(drain(SLAVE), range(32)));
      assert.deepEqual([drain(SLAVE), raised(MASTER, 'NACK')], [[32], false]);
    });

    it('filters out pulses shorter than the threshold', () => {
      chip.write(SLAVE + 0x54, 0x10 | 9);
      for (const [microseconds, expected] of [
        [0.1, false],
        [0.125, true],
      ] as const) {
        chip.bitBang(SDA, '01', microseconds);
        assert.equal(raised(SLAVE, 'DET_START'), expected);
      }
    });

    it('times out as a slave whose master has gone quiet', () => {
      chip.write(SLAVE + TO, (1 << 24) | 8000);
      run([RSTART, write(1), END], [TO_WRITE]);
      assert.ok(!raised(SLAVE, 'TIMEOUT'));
      chip.advance(50);
      assert.deepEqual([raised(SLAVE, 'TIMEOUT'), chip.bits(SLAVE + SR, 5, 4)], [true, 0]);
    });

    it('is saved and restored in the middle of a bit', () => {
      begin([RSTART, write(5), STOP], [TO_WRITE, ...range(4, 0x5a)]);
      chip.advance(222.2);
      const snapshot = chip.machine.save();
      for (let turn = 0; turn < 2; turn++) {
        chip.advance(260);
        assert.deepEqual([drain(SLAVE), raised(MASTER, 'COMPLETE')], [range(4, 0x5a), true]);
        chip.machine.restore(snapshot);
      }
    });
  });
});
