import assert from 'node:assert/strict';
import { Led } from '../../../../emulator/board/parts/led';
import { Ws2812Strip } from '../../../../emulator/board/parts/ws2812';
import { fromMicroseconds } from '../../../../emulator/core/time';
import { PinBench, PULL_UP } from '../../../support/pin-bench';

describe('parts', () => {
  it('a button connects its level only while pressed', () => {
    const chip = new PinBench([{ type: 'button', id: 'a', pin: 4, activeLevel: 1 }]);
    const after = (pressed: boolean) => (chip.machine.input({ kind: 'button', id: 'a', pressed }), chip.probe(4));
    assert.deepEqual([after(true), after(false)], [1, 'z']);
  });

  it('an LED needs a driver, and follows the duty of a waveform', () => {
    const chip = new PinBench([
      { type: 'led', id: 'high', pin: 5 },
      { type: 'led', id: 'low', pin: 5, activeLevel: 0 },
    ]);
    const brightness = () => ['high', 'low'].map((id) => chip.machine.board.part(Led, id).brightness);
    chip.makeInput(5, PULL_UP);
    assert.deepEqual(brightness(), [0, 0]);
    chip.makeOutput(5, 1);
    assert.deepEqual(brightness(), [1, 0]);
    chip.modulate(5, -64);
    assert.deepEqual(brightness(), [0.25, 0.75]);
  });

  it('a pulse source starts on time and stops after its count', () => {
    const chip = new PinBench([
      { type: 'pulse-source', pin: 4, hz: 250_000, dutyPercent: 25, count: 3, startMs: 0.003 },
    ]);
    chip.advance(0.5);
    assert.equal(Array.from({ length: 18 }, () => (chip.advance(1), chip.probe(4))).join(''), '001000100010000000');
  });

  it('an encoder steps through the Gray code, A first when clockwise', () => {
    const chip = new PinBench([{ type: 'encoder', id: 'knob', pinA: 4, pinB: 5 }]);
    const turn = (steps: number) => {
      chip.machine.input({ kind: 'encoder', id: 'knob', steps, stepTime: fromMicroseconds(40) });
      return Array.from({ length: 5 }, () => (chip.advance(10), `${chip.probe(4)}${chip.probe(5)}`)).join(' ');
    };
    assert.deepEqual([turn(1), turn(-1)], ['01 00 10 11 11', '10 00 01 11 11']);
  });

  describe('a WS2812 strip', () => {
    function strip() {
      const chip = new PinBench([{ type: 'ws2812', id: 'strip', pin: 18, count: 2 }]);
      chip.makeOutput(18, 0);
      const pulse = (high: number) => {
        chip.setLevel(18, 1);
        chip.advance(high);
        chip.setLevel(18, 0);
        chip.advance(1.25 - high);
      };
      const send = (bytes: number[]) => {
        for (const byte of bytes) for (let bit = 7; bit >= 0; bit--) pulse((byte >> bit) & 1 ? 0.8 : 0.4);
      };
      return { chip, pulse, send, part: chip.machine.board.part(Ws2812Strip, 'strip') };
    }

    it('takes green, red and blue, drops what is past its end, and shows them after a pause', () => {
      const { chip, send, part } = strip();
      send([0x12, 0x34, 0x56, 0xff, 0x00, 0x81, 1, 2, 3]);
      assert.deepEqual(part.colors, [0, 0]);
      chip.advance(50);
      assert.deepEqual(part.colors, [0x341256, 0x00ff81]);
      send([1, 2, 3, 4]);
      chip.advance(50);
      assert.deepEqual([part.colors, chip.findings], [[0x020103, 0x00ff81], []]);
    });

    it('reports a pulse that is too short', () => {
      const { chip, send, pulse } = strip();
      send([0]);
      pulse(0.05);
      assert.deepEqual(chip.findings, ['ws2812-timing']);
    });
  });
});
