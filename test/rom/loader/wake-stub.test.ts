import assert from 'node:assert/strict';
import { readApp } from '../../../emulator/firmware/firmware';
import { buildImage } from '../../../emulator/firmware/image';
import { code } from '../../support/encode';
import { RomBench } from '../../support/rom-bench';
import { describeRom } from '../subject';
import { ENTRY, image, PARK, PARKED_AT } from './images';

const RTC_CNTL = 0x3f408000;
const [STUB, COUNTER] = [0x40070010, 0x50000000];

describeRom('waking from deep sleep', (rom) => {
  const STARTS = {
    'the loader': { flash: [{ address: 0x1000, data: image() }], flashSize: 1 << 20 },
    // Its RTC variable starts at 0, and must not be loaded again.
    'a direct start': readApp(
      buildImage(
        [
          { address: ENTRY, data: Uint8Array.from(PARK) },
          { address: COUNTER, data: new Uint8Array(4) },
        ],
        ENTRY,
        4 << 20,
      ),
    ),
  };

  function sleepAndWake(bench: RomBench) {
    bench.write(RTC_CNTL + 0x0c, 1 << 31);
    bench.write(RTC_CNTL + 0x04, bench.read(RTC_CNTL + 0x10) + 300);
    bench.write(RTC_CNTL + 0x08, 1 << 16);
    bench.setBits(RTC_CNTL + 0x8c, 1 << 31);
    bench.write(RTC_CNTL + 0x3c, 1 << 18);
    bench.setBits(RTC_CNTL + 0x18, 1 << 31);
    bench.advance(25_000);
    assert.equal(bench.bits(RTC_CNTL + 0x38, 5, 0), 5, 'the reset cause');
    assert.equal(bench.machine.cpu.core.registers.pc, PARKED_AT);
  }

  for (const [start, firmware] of Object.entries(STARTS)) {
    it(`calls the wake stub once before ${start}, unless RTC fast memory has changed`, () => {
      const bench = new RomBench(rom(), { engine: 'jit', firmware });
      bench.advance(7000);
      bench.poke(
        STUB,
        code('entry a1, 32; movi a2, 5; slli a2, a2, 28; l32i a3, a2, 0; addi a3, a3, 1; s32i a3, a2, 0; retw'),
      );
      const counts = ['installed', 'not installed again', 'spoiled'].map((round) => {
        if (round !== 'not installed again') bench.write(RTC_CNTL + 0xc4, STUB);
        bench.call('set_rtc_memory_crc');
        if (round === 'spoiled') bench.write(0x3ff9f000, 1);
        sleepAndWake(bench);
        return bench.read(COUNTER);
      });
      assert.deepEqual(counts, [1, 1, 1]);
    });
  }
});
