import assert from 'node:assert/strict';
import { PADS } from '../../../emulator/chip/pads';
import { findInput, findOutput, MATRIX_INPUTS, MATRIX_OUTPUTS } from '../../../emulator/chip/signals';
import { Signals } from '../../../emulator/core/signals';
import { Simulation } from '../../../emulator/core/simulation';

describe('matrix signals', () => {
  it("ends each run of names at the manual's index", () => {
    const inputs = {
      SPIDQS: 11,
      U1CTS: 18,
      I2CEXT0_SDA: 30,
      PCNT_CTRL_CH1_3: 54,
      USB_SRP_SESSEND: 68,
      RMT_SIG3: 86,
      FSPICS0: 117,
      I2S0I_DATA15: 158,
      SIG_FUNC227: 227,
    };
    const outputs = {
      SPICS1: 6,
      U1RTS: 18,
      USB_SRP_DISCHRGVBUS: 71,
      LEDC_LS_SIG0: 79,
      RMT_SIG3: 90,
      GPIO_SD7: 107,
      SUBSPICLK: 126,
      FSPICD: 137,
      I2S0O_DATA23: 166,
    };
    for (const [name, index] of Object.entries(inputs)) assert.equal(findInput(name)?.index, index, name);
    for (const [name, index] of Object.entries(outputs)) assert.equal(findOutput(name)?.index, index, name);
  });

  it('gives no index to two signals', () => {
    for (const list of [MATRIX_INPUTS, MATRIX_OUTPUTS])
      assert.equal(new Set(list.map(({ index }) => index)).size, list.length);
  });

  it('knows every IO MUX function but JTAG and the clock outputs', () => {
    const unknown = PADS.flatMap(({ functions }) => functions).filter(
      (name) => name && !findInput(name) && !findOutput(name),
    );
    assert.deepEqual([...new Set(unknown)].sort(), [
      'CLK_OUT1',
      'CLK_OUT2',
      'CLK_OUT3',
      'GPIO',
      'MTCK',
      'MTDI',
      'MTDO',
      'MTMS',
    ]);
  });

  it("hands out one wire for a name in any case, at the manual's default", () => {
    const signals = new Signals(new Simulation());
    assert.equal(signals.input('u0rxd'), signals.input('U0RXD'));
    assert.deepEqual([signals.input('U1RXD').level, signals.input('I2CEXT1_SCL').level], [0, 1]);
    assert.throws(() => signals.input('U0TXD'), /no input signal U0TXD/);
    assert.throws(() => signals.output('LEDC_LS_SIG8'), /no output signal/);
  });
});
