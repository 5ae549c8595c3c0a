import assert from 'node:assert/strict';
import { Ssd1306 } from '../../emulator/board/parts/ssd1306';
import { TwaiPeer } from '../../emulator/board/parts/twai-peer';
import type { PartSettings } from '../../emulator/config/parts';
import { boot, requireFirmwareSet, type Session } from '../support/firmware-set';

const PARTS: PartSettings[] = [
  { type: 'wire', pins: [2, 3] },
  { type: 'i2c-ssd1306', id: 'i2c', sda: 8, scl: 9 },
  { type: 'i2c-eeprom', sda: 8, scl: 9 },
  { type: 'spi-flash', sck: 12, mosi: 11, miso: 13, cs: 10 },
  { type: 'spi-ssd1306', id: 'spi', sck: 35, mosi: 36, dc: 37, cs: 38 },
];
/** Horizontal addressing, upright, with the charge pump and the display on. */
const DISPLAY_SETUP = 'bytes([0x20, 0, 0xa1, 0xc8, 0x8d, 0x14, 0xaf])';

/** Runs lines at the prompt, and gives what the last one printed. */
function evaluate(session: Session, ...lines: string[]) {
  let from = 0;
  for (const line of lines) {
    from = session.output.length;
    session.type(`${line}\r`);
    session.waitFor('\n>>> ', 10);
    assert.doesNotMatch(session.output.slice(from), /Traceback/);
  }
  return session.output.slice(from).split('\r\n').slice(1, -1).join('\n');
}

const corner = ({ machine }: Session, id: string) =>
  machine.board
    .part(Ssd1306, id)
    .display.picture.slice(0, 3)
    .map((row) => row.slice(0, 4));

/** These drivers make MISO an output for a moment as they set a bus up or release it, which on a loopback wire is a short. */
const findingsOffLoopback = ({ machine }: Session) =>
  machine.findings.all.filter(({ place }) => !/^GPIO2\b/.test(place ?? ''));

describe("the buses, under firmware's own drivers", function () {
  this.timeout(600_000);
  requireFirmwareSet();

  describe('MicroPython', () => {
    let session: Session;
    const run = (...lines: string[]) => evaluate(session, ...lines);
    before(() => {
      session = boot('micropython-1.18', { parts: PARTS });
      session.waitFor('>>> ', 5);
      run('from machine import *; import framebuf, time', 'data = bytes(i * 7 % 251 for i in range(5000))');
    });

    it('loops SPI back on both controllers, in every mode', () => {
      for (const [bus, mode] of [
        [1, 0],
        [1, 1],
        [2, 2],
        [2, 3],
      ]) {
        const settings = `polarity=${mode >> 1}, phase=${mode & 1}, sck=Pin(1), mosi=Pin(2), miso=Pin(3)`;
        run(`s = SPI(${bus}, 10000000, ${settings})`, 'big = bytearray(5000); small = bytearray(3)');
        run('s.write_readinto(data, big); s.write_readinto(b"abc", small); s.deinit()');
        assert.equal(run('big == data, small'), "(True, bytearray(b'abc'))");
      }
    });

    it('scans I2C, and draws on the display', () => {
      assert.equal(run('i = I2C(0, sda=Pin(8), scl=Pin(9))', 'i.scan()'), '[60, 80]');
      run('b = bytearray(1024); framebuf.FrameBuffer(b, 128, 64, framebuf.MONO_VLSB).line(0, 0, 63, 63, 1)');
      run(`i.writeto(60, b"\\0" + ${DISPLAY_SETUP}); i.writeto(60, b"\\x40" + b)`);
      assert.deepEqual(corner(session, 'i2c'), ['#...', '.#..', '..#.']);
    });

    it('programs the SPI flash', () => {
      run('s = SPI(1, 20000000, sck=Pin(12), mosi=Pin(11), miso=Pin(13)); cs = Pin(10, Pin.OUT, value=1)');
      run('ask = lambda out, count=1: (cs(0), s.write(out), count and s.read(count), cs(1))[2]');
      assert.equal(run('list(ask(b"\\x9f", 3))'), '[200, 64, 20]');
      run('ask(b"\\6", 0); ask(b"\\2\\0\\1\\0hello", 0); time.sleep_ms(1)');
      assert.equal(run('ask(b"\\3\\0\\1\\0", 6)'), "b'hello\\xff'");
      run('s.deinit()');
    });

    it('sends I2S at the sample rate', () => {
      run(
        'a = I2S(0, sck=Pin(4), ws=Pin(5), sd=Pin(6), mode=I2S.TX, bits=16, format=I2S.STEREO, rate=16000, ibuf=4000)',
      );
      assert.equal(Math.round(960e6 / session.machine.board.net(5).wire.waveform.period), 16000);
      // Half a second of sound, less what the driver's buffers take at once.
      const took = Number(
        run('t = time.ticks_ms(); n = [a.write(data[:4000]) for _ in range(8)]; time.ticks_ms() - t'),
      );
      assert.ok(took > 400 && took <= 520, `${took} ms`);
      run('a.deinit()');
      assert.deepEqual(findingsOffLoopback(session), []);
    });
  });

  describe('CircuitPython', () => {
    let session: Session;
    const run = (...lines: string[]) => evaluate(session, ...lines);
    before(() => {
      session = boot('circuitpython-7.2', { parts: PARTS });
      session.waitFor('Press any key to enter the REPL', 15);
      session.type('\r');
      session.waitFor('>>> ', 5);
      run(
        'import busio, displayio, time; from microcontroller import pin',
        'data = bytes(i * 7 % 251 for i in range(5000))',
      );
    });

    it('loops SPI back in every mode', () => {
      run('s = busio.SPI(pin.GPIO1, pin.GPIO2, pin.GPIO3); s.try_lock()');
      for (const mode of [0, 1, 2, 3]) {
        run(`s.configure(baudrate=20000000, polarity=${mode >> 1}, phase=${mode & 1})`);
        run(
          'big = bytearray(5000); small = bytearray(3); s.write_readinto(data, big); s.write_readinto(b"abc", small)',
        );
        assert.equal(run('big == data, small'), "(True, bytearray(b'abc'))");
      }
      run('s.deinit()');
    });

    it('scans I2C', () => {
      assert.equal(run('i = busio.I2C(pin.GPIO9, pin.GPIO8); i.try_lock()', 'i.scan()'), '[60, 80]');
    });

    it('draws on the SPI display', () => {
      run('f = displayio.FourWire(busio.SPI(pin.GPIO35, pin.GPIO36), command=pin.GPIO37, chip_select=pin.GPIO38)');
      run(`[f.send(c, b"") for c in ${DISPLAY_SETUP}]; f.send(0xe3, bytes([4, 2, 1]))`);
      assert.deepEqual(corner(session, 'spi'), ['..#.', '.#..', '#...']);
      assert.deepEqual(findingsOffLoopback(session), []);
    });
  });

  it("queues the peer's frames in idf53-twai's interrupt handler", () => {
    const session = boot('idf53-twai', { parts: [{ type: 'twai-peer', id: 'bus', tx: 6, rx: 4 }] });
    session.waitFor('Driver installed', 5);
    const { machine } = session;
    // This build installs the driver and never starts it, so the test leaves reset mode for it.
    machine.bus.writeDevice(0x3f42b000, 4, 1 << 3);
    const texts = ['peer one', 'peer two'];
    for (const text of texts) {
      const frame = { identifier: 0x123, isExtended: false, isRemote: false, dlc: 8, data: [...Buffer.from(text)] };
      machine.input({ kind: 'twai-frame', id: 'bus', frame });
    }
    session.run(0.01);
    const ram = Buffer.from(machine.bus.memory.bytes);
    assert.deepEqual([machine.board.part(TwaiPeer, 'bus').traffic.sent, machine.memory.peekWord(0x3f42b074)], [2, 0]);
    assert.deepEqual(
      texts.map((text) => ram.includes(text)),
      [true, true],
    );
  });
});
