import assert from 'node:assert/strict';
import type { PartSettings } from '../../../emulator/config/parts';
import { crcOf } from '../../../emulator/peripherals/twai/frame';
import { PEER, TWAI, TwaiBench } from '../../support/twai-bench';

const [STATUS, INTERRUPTS, COUNT] = [0x08, 0x0c, 0x74].map((offset) => TWAI + offset);
const LOOP: PartSettings[] = [{ type: 'wire', pins: [4, 5] }];
const BIT = 1920;
/** Identifier 0x123 with two bytes. */
const FRAME = [0x02, 0x24, 0x60, 0xca, 0xfe];

describe('TWAI', () => {
  it('has the check value of CRC-15/CAN', () => {
    const bits = [...Buffer.from('123456789')].flatMap((byte) => [...byte.toString(2).padStart(8, '0')].map(Number));
    assert.equal(crcOf(bits), 0x059e);
  });

  it('puts a stuffed frame on the wire, which the peer acknowledges', () => {
    const chip = new TwaiBench();
    const [tx, rx] = [chip.analyse(5), chip.analyse(4)];
    chip.send([0, 0, 0]);
    assert.equal(chip.bits(STATUS, 3, 2), 0);
    chip.advance(120);
    // Identifier 0 with no data is 34 dominant bits, since its CRC is 0 too.
    const middles = Array.from({ length: 50 }, (_, bit) => tx.edges()[0] + (bit + 0.5) * BIT);
    assert.equal(tx.at(middles), `${'000001'.repeat(6)}0000${'1'.repeat(10)}`);
    assert.equal(rx.at(middles).slice(40), '1011111111');
    assert.deepEqual([chip.heard, chip.read(STATUS), chip.isAsserted(47)], [['0x000 [0]'], 0x0c, true]);
    assert.deepEqual([chip.read(INTERRUPTS), chip.read(INTERRUPTS), chip.isAsserted(47)], [2, 0, false]);
  });

  it('sends and receives standard, extended and remote frames', () => {
    const chip = new TwaiBench();
    for (const buffer of [FRAME, [0x81, 0x91, 0xa2, 0xb3, 0xc0, 7], [0x43, 0xff, 0xe0]]) {
      chip.send(buffer);
      chip.advance(200);
    }
    assert.deepEqual(chip.heard, ['0x123 [2] ca fe', '0x12345678 [1] 07', '0x7ff [3] remote']);
    chip.peerSends(0x123, [0xca, 0xfe]);
    chip.peerSends(0x12345678, [], { isRemote: true, dlc: 4 });
    chip.advance(400);
    assert.deepEqual([chip.read(COUNT), chip.read(INTERRUPTS), chip.read(INTERRUPTS)], [2, 3, 1]);
    assert.deepEqual([chip.take(5), chip.take(5)], [FRAME, [0xc4, 0x91, 0xa2, 0xb3, 0xc4]]);
    assert.deepEqual([chip.read(INTERRUPTS), chip.errors, chip.findings], [0, [0, 0], []]);
  });

  it('keeps in step with a peer that is 1% off, and not with one at half the rate', () => {
    for (const [bitRate, count] of [
      [505_000, 1],
      [495_000, 1],
      [250_000, 0],
    ]) {
      const chip = new TwaiBench({ parts: [{ ...PEER, bitRate } as PartSettings] });
      chip.peerSends(1, [0, 0, 0xff, 0xff, 0x0f, 0x0f, 0, 0]);
      chip.advance(700);
      assert.deepEqual([chip.read(COUNT), chip.errors[1] > 0], [count, count === 0]);
    }
  });

  it('filters by one code and mask, or by two', () => {
    const accepted = (settings: object, ...frames: [number, number[]?][]) => {
      const chip = new TwaiBench(settings);
      return frames.map(([identifier, data]) => {
        chip.peerSends(identifier, data);
        chip.advance(200);
        return [chip.read(COUNT), chip.take(0)][0];
      });
    };
    const single = { mode: 8, code: (0x120 << 21) | 0x5500, mask: (0x00f << 21) | 0xff };
    assert.deepEqual(accepted(single, [0x12f, [0x55, 1]], [0x130, [0x55]], [0x120, [0x54]], [0x120]), [1, 0, 0, 1]);
    assert.deepEqual(accepted({ mode: 8, code: 0x1234567 << 3, mask: 0 }, [0x1234567], [0x1234566]), [1, 0]);
    const dual = { code: (0x111 << 21) | 0xa0005 | (0x222 << 5), mask: 0 };
    assert.deepEqual(accepted(dual, [0x111, [0xa5]], [0x111, [0xa4]], [0x222, [0]], [0x333]), [1, 0, 1, 0]);
    assert.deepEqual(accepted({ code: 0x1234_5678, mask: 0 }, [(0x5678 << 13) | 9], [0x5679 << 13]), [1, 0]);
  });

  it('loses arbitration to a lower identifier, receives that frame, and tries again', () => {
    const chip = new TwaiBench();
    chip.peerSends(0x700);
    chip.peerSends(0x122, [9]);
    chip.advance(20);
    chip.send(FRAME);
    chip.advance(400);
    assert.deepEqual([chip.heard, chip.read(COUNT), chip.read(TWAI + 0x2c)], [['0x123 [2] ca fe'], 2, 10]);
    assert.deepEqual([chip.read(INTERRUPTS), chip.errors], [0x43, [0, 0]]);
  });

  it('counts the frames that find no room', () => {
    const chip = new TwaiBench();
    for (let count = 0; count < 6; count++) chip.peerSends(count, [1, 2, 3, 4, 5, 6, 7, 8]);
    chip.advance(1600);
    assert.deepEqual([chip.read(COUNT), chip.bits(STATUS, 1), chip.bits(INTERRUPTS, 3)], [6, 1, 1]);
    assert.deepEqual(
      Array.from({ length: 6 }, () => [chip.bits(STATUS, 8), chip.take(0)][0]),
      [0, 0, 0, 0, 0, 1],
    );
  });

  it('receives its own frame in self-test, with TX wired to RX', () => {
    const chip = new TwaiBench({ parts: LOOP, mode: 4 });
    chip.send(FRAME, 1 << 4);
    chip.advance(200);
    assert.deepEqual([chip.read(STATUS), chip.take(5), chip.errors], [0x0d, FRAME, [0, 0]]);
  });

  it('goes error passive and no further when nobody acknowledges', () => {
    const chip = new TwaiBench({ parts: LOOP });
    chip.send(FRAME, 3);
    chip.advance(400);
    assert.deepEqual([chip.errors, chip.bits(STATUS, 3, 2), chip.read(TWAI + 0x30)], [[8, 0], 0b01, 0xd9]);
    chip.send(FRAME);
    chip.advance(4000);
    assert.deepEqual([chip.errors, chip.bits(STATUS, 7, 6), chip.read(INTERRUPTS)], [[128, 0], 0b01, 0xa6]);
    chip.write(TWAI + 0x04, 2);
    chip.advance(200);
    assert.equal(chip.bits(STATUS, 3, 2), 0b01);
  });

  it('goes bus-off when RX does not follow TX, and recovers after 128 idle runs', () => {
    const chip = new TwaiBench({ parts: [{ type: 'resistor', pin: 4, pull: 'up' }] });
    chip.send(FRAME);
    chip.advance(2000);
    assert.deepEqual([chip.bits(TWAI, 0), chip.bits(STATUS, 7, 6), chip.errors], [1, 0b11, [127, 0]]);
    assert.deepEqual([chip.read(TWAI + 0x30), chip.probe(5), chip.findings], [0x03, 1, ['twai-bus-off']]);
    chip.write(TWAI, 0);
    chip.advance(128 * 22 - 10);
    assert.equal(chip.bits(STATUS, 7, 6), 0b10);
    chip.read(INTERRUPTS);
    chip.advance(20);
    assert.deepEqual([chip.read(STATUS), chip.read(INTERRUPTS), chip.errors], [0x04, 4, [0, 0]]);
  });

  it('does not acknowledge in listen-only mode, and takes timing only in reset mode', () => {
    const chip = new TwaiBench({ mode: 3 });
    // Error passive, as drivers make it: this chip sends active error flags even when it only listens.
    chip.write(TWAI + 0x38, 128);
    chip.write(TWAI, 2);
    chip.advance(30);
    chip.write(TWAI + 0x18, 9);
    const tx = chip.analyse(5);
    chip.peerSends(5);
    chip.advance(4000);
    assert.deepEqual([tx.edges(), chip.bits(TWAI + 0x18, 13, 0)], [[], 3]);
    assert.deepEqual([chip.read(COUNT) > 0, chip.errors], [true, [0, 128]]);
  });

  it('says why nothing is sent while RX stays low', () => {
    const chip = new TwaiBench({ parts: [] });
    chip.send(FRAME);
    chip.advance(500);
    assert.deepEqual([chip.bits(STATUS, 3, 2), chip.errors, chip.findings], [0, [0, 0], ['twai-bus-stuck']]);
  });
});
