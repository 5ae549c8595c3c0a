import assert from 'node:assert/strict';
import { Ws2812Strip } from '../../emulator/board/parts/ws2812';
import { fromMilliseconds } from '../../emulator/core/time';
import { edgesUntil, edgeTime } from '../../emulator/core/waveform';
import { boot, requireFirmwareSet, type Session } from '../support/firmware-set';

describe('LEDC, RMT and PCNT under real firmware', () => {
  requireFirmwareSet();

  function assertNoFindings({ machine }: Session) {
    assert.deepEqual(
      machine.findings.all.filter(({ id }) => id !== 'not-modelled'),
      [],
    );
  }

  /** The first colours that a strip shows that are not all black. */
  function firstColors(name: string, pin: number, count: number) {
    const session = boot(name, { parts: [{ type: 'ws2812', id: 'strip', pin, count }] });
    const strip = session.machine.board.part(Ws2812Strip, 'strip');
    strip.onShow(() => strip.colors.some(Boolean) && session.machine.cpu.requestStop());
    session.run(2);
    assertNoFindings(session);
    return strip.colors;
  }

  it('idf51-ledc-fade fades a 5 kHz PWM up and down beside a steady one', () => {
    const session = boot('idf51-ledc-fade');
    const { machine } = session;
    /** The high time of the present period in counts. */
    const dutyOn = (pad: number) => {
      const { waveform } = machine.board.net(pad).wire;
      if (waveform.edges.length === 0) return waveform.initial * 1024;
      const rise = waveform.initial;
      return Math.round(((edgeTime(waveform, rise + 1) - edgeTime(waveform, rise)) / fromMilliseconds(0.2)) * 1024);
    };
    const duties = Array.from({ length: 25 }, () => (session.run(0.1), dutyOn(14)));
    const peak = duties.indexOf(1023);
    const changes = duties.slice(1).map((duty, index) => duty - duties[index]);
    // The driver gives each of 1023 steps floor(5000 / 1023) = 4 periods, so 0.1 s has 125 of them.
    assert.deepEqual(changes.slice(peak - 6, peak - 1), Array(5).fill(125));
    assert.ok(changes.filter((change) => change === -125).length >= 7);
    assert.equal(duties.at(-1), 0);
    const { waveform } = machine.board.net(21).wire;
    assert.equal(edgesUntil(waveform, machine.now + fromMilliseconds(1000)) - edgesUntil(waveform, machine.now), 10000);
    assert.equal(dutyOn(21), 511);
    assertNoFindings(session);
  });

  it('idf51-rotary counts four edges for each step of an encoder, either way', () => {
    const session = boot('idf51-rotary', { parts: [{ type: 'encoder', id: 'knob', pinA: 12, pinB: 13 }] });
    const turn = (steps: number) =>
      session.machine.input({ kind: 'encoder', id: 'knob', steps, stepTime: fromMilliseconds(10) });
    session.waitFor('Pulse count: 0', 3);
    turn(3);
    session.waitFor('Pulse count: 12', 3);
    turn(-5);
    session.waitFor('Pulse count: -8', 3);
    assertNoFindings(session);
  });

  it('idf50-blink lights its WS2812 at 16, 16, 16', () => {
    assert.deepEqual(firstColors('idf50-blink', 18, 1), [0x101010]);
  });

  it('arduino2-neopixel lights the first of five LEDs magenta', () => {
    assert.deepEqual(firstColors('arduino2-neopixel', 8, 5), [0xff00ff, 0, 0, 0, 0]);
  });
});
