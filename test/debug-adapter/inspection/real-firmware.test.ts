import assert from 'node:assert/strict';
import { buildFile, requireFirmwareSet, ROM_PATH } from '../../support/firmware-set';
import { useInspector } from './programs';
import { assertGlobalsExpand } from './real-globals';

describe('values in real firmware', () => {
  requireFirmwareSet();

  it('expand for every global of idf60-relay', () => assert.ok(assertGlobalsExpand('idf60-relay') > 100));
  it('expand for every global of rust-hello-2024', () => assert.ok(assertGlobalsExpand('rust-hello-2024') > 1));

  describe('of idf51-hello-cdc', () => {
    const name = 'idf51-hello-cdc';
    const inspector = useInspector(async (client) => {
      await client.launch({
        program: buildFile(name, 'program.elf'),
        image: buildFile(name),
        rom: ROM_PATH,
        stopAt: 'soma',
      });
      await client.stopped();
    });

    it('are 2 and 5 in soma, and 7 once it has returned', async () => {
      const client = inspector();
      assert.deepEqual(Object.values(await client.locals()), ['2', '5']);
      await client.select('app_main');
      assert.deepEqual(await client.locals(), { resultado: '<optimised out>' });
      await client.request('stepOut');
      await client.stopped();
      assert.deepEqual(await client.locals(), { resultado: '7' });
      assert.equal(await client.show('pxCurrentTCB[0]->pcTaskName'), '"main"');
      // A struct that only the linker script places, over the GPIO block's registers.
      assert.equal(await client.show('GPIO.enable == $GPIO.ENABLE && &GPIO.out == 0x3f404004'), '1');
    });
  });
});
