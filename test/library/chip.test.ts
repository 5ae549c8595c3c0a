import assert from 'node:assert/strict';
import { wordBytes } from '../../emulator/firmware/bytes';
import { buildImage } from '../../emulator/firmware/image';
import { InputError, load, TimeoutError } from '../../library/main';
import { EXAMPLE, EXAMPLE_ELF } from '../examples/example';
import { code } from '../support/encode';
import { scratchFile } from '../support/programs';

const GREETING = 'Hello from the ESP32-S2! Type something.\r\n';

const blinky = () => load(EXAMPLE, { rom: 'builtin' });

function withParts(...parts: object[]) {
  const config = scratchFile('esp32s2.json', JSON.stringify({ version: 1, board: { parts } }));
  return load(EXAMPLE_ELF, { rom: 'builtin', config });
}

/** An app with no symbols, which starts with `literal` in a2. */
function app(literal: number, instructions: string) {
  const data = Uint8Array.from([...wordBytes([literal]), ...code(`l32r a2, -4; ${instructions}`)]);
  return load(scratchFile('app.bin', buildImage([{ address: 0x40030000, data }], 0x40030004, 4 << 20)), {
    rom: 'builtin',
  });
}

const refused = (action: () => unknown, message: RegExp) =>
  assert.throws(action, (error) => error instanceof InputError && (assert.match(error.message, message), true));

describe('the library', () => {
  it('stops at the end of a text, and finds what came during a run', () => {
    const chip = blinky();
    assert.deepEqual([chip.seconds, chip.output], [0, '']);
    chip.waitFor('Hello');
    assert.equal(chip.output, 'Hello');
    chip.run(2);
    const { seconds } = chip;
    assert.deepEqual([chip.waitFor(/Blink (\d)/)[1], chip.waitFor(/Blink (\d)/)[1]], ['1', '2']);
    assert.equal(chip.seconds, seconds);
    chip.type(Uint8Array.of(0xc2, 0xb5));
    chip.waitFor('µ');
  });

  it('says what was printed when a wait runs out, and runs on', () => {
    const chip = blinky();
    const message = `"Blink 9" did not appear within 2 simulated seconds. The console ends:
  Hello from the ESP32-S2! Type something.
  Blink 1
  Blink 2`;
    assert.throws(() => chip.waitFor('Blink 9', { timeout: 2 }), { name: 'TimeoutError', message });
    assert.equal(chip.seconds.toFixed(4), '2.0000');
    assert.throws(() => chip.waitUntil(() => false, { timeout: 0.01 }), TimeoutError);
    const led = chip.led('led');
    chip.waitUntil(() => !led.isOn);
    chip.waitUntil(() => led.isOn);
    assert.deepEqual([chip.seconds.toFixed(1), led.brightness], ['2.5', 1]);
  });

  it('runs for the whole time through exceptions', () => {
    const chip = app(0, 'ill');
    chip.run(0.002);
    assert.equal(chip.seconds.toFixed(4), '0.0020');
  });

  it('lists findings, and shows them in a time-out', () => {
    // LEDC is not clocked at reset.
    const chip = app(0x3f419000, 's32i a2, a2, 0; waiti 0');
    assert.throws(() => chip.waitFor('x', { timeout: 0.001 }), /Nothing was printed\.\nFindings:\n {2}\[.*LEDC/);
    assert.deepEqual(
      chip.findings.map(({ pc }) => pc),
      [0x40030007],
    );
    refused(() => chip.read('count'), /no symbols\. Give the ELF file as "elf"/);
  });

  it('sets and reads pins', () => {
    const chip = blinky();
    chip.waitFor('Blink 1');
    const free = chip.pin('GPIO7');
    assert.deepEqual([free.level, free.volts], ['float', undefined]);
    free.setVolts(1.2);
    assert.deepEqual([free.level, free.volts], [0, 1.2]);
    free.setLevel('float');
    assert.equal(free.level, 'float');
    chip.pin('BUTTON').setLevel(0);
    chip.waitFor('Button press 1');
    chip.pin(18).setLevel(0);
    assert.equal(chip.pin('LED').level, 'conflict');
  });

  it('operates parts', () => {
    const chip = withParts(
      { type: 'potentiometer', id: 'dial', pin: 7 },
      { type: 'encoder', id: 'knob', pinA: 4, pinB: 5 },
    );
    chip.potentiometer('dial').turnTo(25);
    assert.equal(chip.pin(7).volts?.toFixed(3), '0.825');
    chip.waitFor(GREETING);
    chip.run(0.01);
    chip.encoder('knob').turn(-3);
    chip.run(0.1);
    assert.equal(chip.read('presses'), 3);
  });

  it('has a TWAI peer receive and send, and forget in a restore', () => {
    const chip = withParts({ type: 'twai-peer', id: 'bus', tx: 7, rx: 8 });
    const peer = chip.twaiPeer('bus');
    chip.pin(7).setLevel(1);
    chip.run(0.001);
    const before = chip.save();
    // Identifier 0 with no data has a CRC of 0: 34 dominant bits, with a stuff bit after each five.
    for (const bit of `${'000001'.repeat(6)}0000${'1'.repeat(13)}`) {
      chip.pin(7).setLevel(bit === '1' ? 1 : 0);
      chip.run(2e-6);
    }
    const [frame] = peer.received;
    assert.deepEqual(frame, { identifier: 0, extended: false, remote: false, length: 0, data: [] });
    chip.restore(before);
    assert.deepEqual(peer.received, []);
    peer.send(frame);
    chip.waitUntil(() => chip.pin(8).level === 0, { timeout: 1e-4, interval: 1e-6 });
    refused(() => peer.send({ identifier: 1, data: [256] }), /^frame\.data\.0: Give a byte/);
  });

  it('reads variables, registers and memory without side effects', () => {
    const chip = blinky();
    chip.waitFor('Blink 2');
    assert.equal(chip.read('blinks'), 2);
    assert.deepEqual([...chip.readMemory(chip.read('&blinks'), 4)], [2, 0, 0, 0]);
    assert.deepEqual([chip.read('$GPIO.OUT'), chip.read('$TIMG0.T0CONFIG.DIVIDER')], [1 << 18, 80]);
    assert.deepEqual([chip.read('-1'), chip.read('0.5')], [-1, 0.5]);

    const idle = app(0, 'waiti 0');
    idle.type('AB');
    idle.run(0.01);
    const fifo = () => [idle.read('$UART0.FIFO'), idle.readMemory(0x3f400000, 1)[0]];
    assert.deepEqual([...fifo(), ...fifo()], [0x41, 0x41, 0x41, 0x41]);
  });

  it('restores snapshots in any order, with the console and the place in it', () => {
    const chip = blinky();
    chip.waitFor('Blink 1\r\n');
    const first = chip.save();
    chip.button('button').press();
    chip.waitFor('Blink 2\r\n');
    const [second, { output }] = [chip.save(), chip];
    chip.restore(first);
    assert.deepEqual([chip.seconds, chip.output, chip.read('presses')], [first.seconds, `${GREETING}Blink 1\r\n`, 0]);
    assert.equal(chip.waitFor(/.+/)[0], 'Blink 2');
    chip.restore(second);
    assert.deepEqual([chip.output, chip.read('presses'), chip.pin(4).level], [output, 1, 0]);
    chip.button('button').release();
    assert.equal(chip.pin(4).level, 1);
    refused(() => blinky().restore(first), /this chip's save/);
  });

  it('refuses what it cannot use, with the way out', () => {
    const chip = blinky();
    refused(() => load('missing.elf'), /^missing\.elf does not exist/);
    refused(() => load(undefined!), /"firmware" is missing/);
    refused(() => load(EXAMPLE, { sed: 1 } as never), /Did you mean "seed"\?/);
    for (const seconds of [NaN, -1, Infinity, '1'])
      refused(() => chip.run(seconds as never), /^seconds: Give a number/);
    refused(() => chip.waitFor('a', 5 as never), /^options: /);
    refused(() => chip.waitFor(''), /not empty/);
    refused(() => chip.waitUntil((async () => false) as never), /true or false/);
    refused(() => chip.waitUntil(() => false, { interval: 0 }), /^options\.interval: /);
    refused(() => chip.pin(23), /has no GPIO23/);
    refused(() => chip.pin('BUTON'), /Did you mean "BUTTON"\?/);
    refused(() => chip.pin(4).setLevel(2 as never), /Choose from 0, 1, "float"/);
    refused(() => chip.pin(4).setVolts(5), /from 0 to 3\.6/);
    refused(() => chip.pin(18).setTouched(true), /GPIO1 to GPIO14/);
    refused(() => chip.setSupply(NaN), /^volts: /);
    refused(() => chip.button('led'), /no button with the id "led"\. Choose from "button"/);
    refused(() => chip.ws2812('strip'), /Add it to "parts"/);
    refused(() => chip.read('nothing'), /Nothing is named "nothing"/);
    refused(() => chip.read('$GPIO'), /not a number/);
    refused(() => chip.read('*(int*)0'), /no memory at/);
    refused(() => chip.read('(1ULL << 60) + 1'), /cannot hold 1152921504606846977/);
    refused(() => chip.readMemory(0, 4), /no memory at 0x00000000/);
    assert.equal(chip.seconds, 0);
  });
});
