import assert from 'node:assert/strict';
import { BenchChip } from '../../support/bench-chip';

// Addresses and bits are those that Espressif's Wi-Fi library uses.
const MAC = 0x60033000;
const [RX_CONF, INT_ENA, INT_ST, INT_CLR, ENDED_CLR, ENDED, RESET] = [
  0x88, 0xc34, 0xc3c, 0xc40, 0xca4, 0xca8, 0xd0c,
].map((offset) => MAC + offset);
const queueAt = (queue: number) => MAC + 0xd00 - 8 * queue;
const [START, WANTS_ACK, WANTS_CTS, TX_END] = [0xc000_0000, 1 << 24, 1 << 27, 1 << 7];
const [RATE_1M, RATE_54M] = [0, 0x0c];
const MAC_INTR = 0;

describe('the Wi-Fi MAC', () => {
  let chip: BenchChip;
  beforeEach(() => (chip = new BenchChip()));

  function send(queue: number, flags = 0, bytes = 100, rate = RATE_1M) {
    chip.write(MAC + 0x1258 - 0x3c * queue, (rate << 12) | bytes);
    chip.write(queueAt(queue), START | flags | 0x2c1230);
  }

  const resultOf = (queue: number) => chip.bits(MAC + 0x1270 - 0x3c * queue, 15, 12);

  it('is ready after initialising, idle when stopped, and takes up new buffers at once', () => {
    chip.setBits(RESET, 2);
    chip.write(MAC + 0xc98, -1);
    chip.setBits(RX_CONF, 1);
    assert.deepEqual([chip.bits(RESET, 0), chip.bits(MAC + 0xc98, 14, 13), chip.bits(RX_CONF, 0)], [1, 0, 0]);
    assert.deepEqual(chip.findings, []);
  });

  it("ends a frame after 802.11's gap, preamble and bits, and frees the queue", () => {
    for (const [rate, bytes, microseconds] of [
      [RATE_1M, 100, 50 + 192 + 800],
      [RATE_54M, 1350, 50 + 20 + 200],
    ]) {
      send(0, 0, bytes, rate);
      chip.advance(microseconds - 1);
      assert.deepEqual([chip.read(ENDED), chip.bits(queueAt(0), 31, 30)], [0, 3]);
      chip.advance(2);
      assert.deepEqual([chip.read(ENDED), chip.read(queueAt(0))], [1, 0x2c1230]);
      chip.setBits(ENDED_CLR, 1);
    }
  });

  it('sends broadcasts, and gets neither an ACK nor a CTS', () => {
    [0, WANTS_ACK, WANTS_ACK | WANTS_CTS, 3 << 24].forEach((flags, queue) => send(queue, flags));
    chip.advance(2000);
    assert.deepEqual([0, 1, 2, 3].map(resultOf), [0, 5, 2, 5]);
    chip.setBits(ENDED_CLR, 2);
    chip.setBits(ENDED_CLR, 8);
    assert.equal(chip.read(ENDED), 0b0101);
  });

  it('interrupts for the end of a frame only while that is enabled, and until it is cleared', () => {
    send(0);
    chip.advance(2000);
    assert.deepEqual([chip.read(INT_ST), chip.isAsserted(MAC_INTR)], [0, false]);
    chip.write(INT_ENA, 0x1e839e0);
    assert.deepEqual([chip.read(INT_ENA), chip.read(INT_ST), chip.isAsserted(MAC_INTR)], [0x1e839e0, TX_END, true]);
    chip.write(INT_CLR, -1);
    assert.deepEqual([chip.read(INT_CLR), chip.read(INT_ST), chip.isAsserted(MAC_INTR)], [0, 0, false]);
  });

  it('drops a frame whose queue is disabled, and all on initialising', () => {
    send(0);
    chip.clearBits(queueAt(0), START);
    chip.advance(2000);
    assert.equal(chip.read(ENDED), 0);
    send(1);
    chip.setBits(RESET, 2);
    chip.advance(2000);
    assert.deepEqual([chip.read(ENDED), chip.bits(queueAt(1), 31, 30)], [0, 0]);
  });

  it('says once that no network is simulated, on listening or on sending', () => {
    for (const start of [() => chip.write(RX_CONF, 1 << 31), () => send(0)]) {
      chip = new BenchChip();
      start();
      assert.deepEqual(chip.findings, ['no-network']);
      chip.write(RX_CONF, 1 << 31);
      send(1);
      assert.deepEqual(chip.findings, ['no-network']);
    }
  });
});
