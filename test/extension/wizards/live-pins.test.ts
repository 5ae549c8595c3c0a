import assert from 'node:assert/strict';
import { viewGpio } from '../../../debug-adapter/views/gpio';
import type { Config } from '../../../emulator/config/config';
import { pinDifferences } from '../../../emulator/config/pin-differences';
import { livePins } from '../../../extension/wizards/live-pins';
import { boot, requireFirmwareSet } from '../../support/firmware-set';
import { inSelectOf, muxOf, outSelectOf, PinBench, PULL_UP } from '../../support/pin-bench';

const USUAL_DRIVE = 2 << 10;

const differences = ({ machine }: Pick<PinBench, 'machine'>, pins: Config['pins'] = {}) =>
  pinDifferences({ pins }, livePins(viewGpio(machine, {}, {}))).map(({ pad, actual }) => `${pad.name}: ${actual}`);

describe('live routing in the words of a plan', () => {
  it('finds nothing to plan in a chip just out of reset', () => {
    assert.deepEqual(
      differences(new PinBench(), { GPIO43: { function: 'U0TXD' }, GPIO3: { function: 'ADC1_CH2' } }),
      [],
    );
  });

  it('names plain, matrix and IO MUX functions', () => {
    const chip = new PinBench();
    chip.makeInput(4, PULL_UP | USUAL_DRIVE);
    chip.makeOutput(5, 1, USUAL_DRIVE);
    chip.makeOutput(6, 0, USUAL_DRIVE);
    chip.write(outSelectOf(6), 79);
    chip.makeInput(7, USUAL_DRIVE);
    chip.write(inSelectOf(17), 0x80 | 7);
    chip.write(muxOf(17), (2 << 12) | USUAL_DRIVE);
    assert.deepEqual(differences(chip, { GPIO5: { function: 'output' }, GPIO8: { function: 'output' } }), [
      'GPIO4: input, pull-up',
      'GPIO6: LEDC_LS_SIG0',
      'GPIO7: U1RXD',
      'GPIO8: not set up',
      'GPIO17: U1TXD',
    ]);
  });

  it('notices a push-pull pad that was planned as open drain', () => {
    const chip = new PinBench();
    chip.makeOutput(5, 1, USUAL_DRIVE);
    assert.deepEqual(differences(chip, { GPIO5: { function: 'output', openDrain: true } }), [
      'GPIO5: output, push-pull',
    ]);
  });

  it('notices another drive strength than was planned', () => {
    const chip = new PinBench();
    chip.makeOutput(5, 1, USUAL_DRIVE);
    chip.write(muxOf(5), (1 << 12) | (3 << 10));
    assert.deepEqual(differences(chip, { GPIO5: { function: 'output', drive: 3 } }), []);
    assert.deepEqual(differences(chip, { GPIO5: { function: 'output', drive: 1 } }), ['GPIO5: output, 40 mA']);
  });

  describe('under ESP-IDF', () => {
    requireFirmwareSet();

    it("takes the boot's own pins for granted, and an input for what the plan calls it", () => {
      const session = boot('idf53-twai');
      session.run(1.2);
      assert.deepEqual(differences(session, { GPIO4: { function: 'CAN_RX' } }), ['GPIO6: CAN_TX']);
    });
  });
});
