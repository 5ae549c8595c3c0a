import assert from 'node:assert/strict';
import { RomBench, type Argument } from '../../support/rom-bench';
import { describeRom } from '../subject';
import { range } from './twins';

describeRom('the radio routines', (rom) => {
  let bench: RomBench;
  beforeEach(() => (bench = new RomBench(rom())));
  const call = (name: string, ...args: Argument[]) => bench.call(`rom_${name}`, ...args) | 0;

  it('are in a table of 129 entries, which g_phyFuns points to', () => {
    const table = bench.call('phy_get_romfuncs');
    assert.deepEqual([table, bench.read(0x3ffffd90)], [0x3ffffd94, 0x3ffffd94]);
    const slots = range(129).map((index) => bench.read(table + 4 * index));
    assert.equal(new Set(slots).size, 129);
    assert.deepEqual([slots[0], slots[101], slots[128]], [0x400091cc, 0x4000aa00, 0x4000bb84]);
  });

  it("number the channels as 802.11 does, and tune to 4/3 of each one's frequency", () => {
    const divider = bench.allocate(4);
    for (const channel of range(14, 1)) {
      const mhz = channel === 14 ? 2484 : 2407 + 5 * channel;
      assert.deepEqual([call('mhz2ieee', mhz, 0x80), call('set_channel_freq', channel, 0, 0)], [channel, mhz]);
      call('rfpll_set_freq', mhz, 0, 0, divider);
      const ratio = 32 + Buffer.from(bench.peek(divider, 3)).readUIntBE(0, 3) / 65536;
      assert.ok(Math.abs(ratio * 40 * 0.75 - mhz) < 0.001);
    }
  });

  it('give 48 for each doubling, within the step of four bits of fraction', () => {
    for (const value of [2, 3, 10, 100, 3300, 65535, 2 ** 27]) {
      const error = 48 * Math.log2(value) - call('linear_to_db', value, 0);
      assert.ok(error > -1 && error < 5, `${value}`);
    }
  });

  it('clamp, raise and assemble numbers', () => {
    assert.deepEqual(
      [-50, 5, 50].map((value) => call('get_data_sat', value, 10, -10)),
      [-10, 5, 10],
    );
    assert.deepEqual([call('abs_temp', -7), call('pow_usr', -3, 5)], [7, -243]);
    assert.equal(call('phy_byte_to_word', bench.allocate(Uint8Array.of(9, 1, 2, 3, 4)) + 1), 0x04030201);
  });

  it('work the test tone and the estimate, and read the noise floor', () => {
    const heard = () => (call('iq_est_enable', 1, 1023), call('iq_est_disable'), bench.read(0x60006080) !== 0);
    call('start_tx_tone_step', 1, 64, 24, 0, 0, 0);
    assert.equal(heard(), true);
    call('stop_tx_tone', 1);
    assert.equal(heard(), false);
    call('set_noise_floor', call('check_noise_floor'));
    assert.equal(call('read_hw_noisefloor'), -96 * 4);
  });
});
