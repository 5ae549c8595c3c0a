import assert from 'node:assert/strict';
import { RADIO } from '../../emulator/rom/entries/radio';
import { range, Twins } from '../rom/hardware/twins';
import { requireFirmwareSet } from '../support/firmware-set';
import { SeededRandom } from '../support/seeded-random';

describe("the built-in ROM's radio routines, beside Espressif's", () => {
  requireFirmwareSet();

  let twins: Twins;
  let random: SeededRandom;
  beforeEach(() => {
    twins = new Twins();
    // Settings of circuits that are not there. Undeclared registers go by their addresses.
    twins.ignored = /^(RADIO_|ANALOG_I2C|SYSCON|3f4)/;
    random = new SeededRandom(1);
  });

  const call = (name: string, ...args: number[]) => twins.call(`rom_${name}`, ...args);
  const run = (name: string, ...args: number[]) => twins.run(`rom_${name}`, ...args);
  const bytes = (...values: number[]) => twins.allocate(Uint8Array.from(values));
  const noise = (length: number) => bytes(...range(length).map(() => random.word()));
  const between = (low: number, high: number) => random.between(low, high);

  function repeat(action: () => void) {
    for (let count = 0; count < 300; count++) {
      twins.both((bench) => bench.freeAll());
      action();
    }
  }

  it('have the same table', () => {
    const [ours, theirs] = twins.benches.map((bench) => bench.peek(0x3ffffd90, 520));
    assert.deepEqual(ours, theirs);
  });

  it('compute alike', () => {
    repeat(() => {
      const word = random.word() >> between(0, 31);
      call('abs_temp', word);
      call('linear_to_db', word, between(0, 12));
      call('get_data_sat', word, between(-99, 99), between(-99, 99));
      call('pow_usr', word, between(0, 40));
      call('phy_byte_to_word', noise(8) + between(0, 3));
      call('mhz2ieee', random.pick([between(2390, 2600), 2484, word]), between(0, 0x1ff));
      call('spur_cal', between(2400, 2500), random.pick([10, 20]), between(20, 80), between(0, 5));
      call('set_chan_cal_interp', noise(4), between(0, 16));
      run('rfpll_set_freq', between(2400, 2500), between(0, 3), between(-2000, 2000), noise(4));
      run('target_power_add_backoff', noise(8), noise(8), between(-50, 50));
      call('get_pwctrl_correct', between(-16, 16), twins.allocate([between(-300, 300)]), between(0, 5), between(0, 3));
    });
  });

  it('code gains alike', () => {
    const txCodes = [0x100, 0x20, 0xa0, 0x120, 0x30, 0];
    repeat(() => {
      for (const name of ['index_to_txbbgain', 'get_rf_gain_qdb', 'wifi_11g_rate_chg']) call(name, between(0, 17));
      for (const name of ['txbbgain_to_index', 'get_bbgain_db']) call(name, random.pick([...txCodes, random.word()]));
      for (const name of ['pbus_rd_addr', 'pbus_rd_shift', 'pbus_rd']) call(name, between(0, 7), between(0, 3));
      for (const name of ['txiq_set_reg', 'rxiq_set_reg']) call(name, between(-128, 127), between(0, 1));
      const gains = twins.allocate([(random.pick(txCodes) << 16) | between(0, 0xbf)]);
      run('correct_rf_ana_gain', bytes(between(-100, 100)), gains, gains + 2);
      const lengths = bytes(...range(8).map(() => between(1, 8)));
      call('gen_rx_gain_table', noise(180), 0x9d, noise(8), lengths, between(1, 8), 0);
    });
  });

  it('end their calibrations alike', () => {
    run('txdc_cal_v70', noise(12));
    run('txdc_cal_init', noise(48), 95, 32, 0);
    run('pbus_rx_dco_cal', 4000, bytes(0, 1, 0, 1, 9, 9, 9, 9, 9), 10, 0, 0);
    run('dc_iq_est', 1, 4000, noise(16));
    run('rxiq_get_mis', 14, noise(4), 0);
    run('rxiq_cover_mg_mp', 14, noise(2), noise(2), 0);
    run('rfcal_rxiq', 14, 128, 0, noise(4), 0);
    call('get_rfcal_rxiq_data', 128, 0, 0);
    run('txiq_cover', 108, 128, noise(4), 0, 0);
    run('txiq_get_mis_pwr', 1, 108, 128, noise(4), noise(4), 0);
    call('txtone_linear_pwr', 0);
    run('rfcal_txcap', 128, 120, 0, noise(4));
    for (const base of [10, 42, 100]) run('rfcal_pwrctrl', 128, bytes(54, 50), 2, base, noise(4), 236, 112, 0);
    call('tx_pwr_backoff', bytes(78, 72, 68, 64, 60, 54), noise(4), 59, 0);
    for (const count of [5, 11]) run('freq_get_i2c_data', ...range(7).map(() => noise(12)), count, noise(12));
    for (const name of ['phy_get_noisefloor', 'check_noise_floor', 'bb_wdt_get_status']) call(name);
    for (const level of [-400, -370, 0]) {
      run('set_noise_floor', level);
      call('read_hw_noisefloor');
    }
    for (const isOn of [1, 0]) run('set_xpd_sar', isOn);
  });

  it('change no memory and no other block, where ours do nothing', () => {
    const [ours] = twins.benches;
    const entryAndReturn = Buffer.of(0x36, 0x21, 0x00, 0x1d, 0xf0);
    const idle = Object.entries(RADIO).filter(([, address]) => entryAndReturn.equals(ours.peek(address, 5)));
    assert.ok(idle.length > 0);
    // Each argument is a pointer, and as a byte it is 1.
    const pointer = () => ((twins.allocate(new Uint8Array(0x140).fill(1)) + 0xff) & ~0xff) + 1;
    const pointers = range(9).map(pointer);
    for (const [name] of idle) twins.run(name, ...pointers);
  });
});
