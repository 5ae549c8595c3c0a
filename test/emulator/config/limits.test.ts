import assert from 'node:assert/strict';
import { parseConfig } from '../../../emulator/config/config';
import type { Parsed } from '../../../emulator/config/diagnostics';
import { applyEdits, readEditable } from '../../../emulator/config/edit';
import { parseScenario } from '../../../emulator/config/scenario';
import { configFromSdkconfig } from '../../../emulator/config/sdkconfig/import';
import { SdkconfigText } from '../../../emulator/config/sdkconfig/sdkconfig-text';
import { times } from '../../fuzz/grown';
import { withoutHanging } from '../../fuzz/harness';

function assertRefuses(parse: (text: string) => Parsed<unknown>, cases: [string, RegExp][]) {
  for (const [text, reason] of cases) {
    const { value, diagnostics } = withoutHanging(() => parse(text));
    assert.equal(value, undefined);
    assert.match(diagnostics[0].message, reason, text.slice(0, 40));
  }
}

const manyKeys = times(50_000, (index) => `"k${index}": 1`);

describe('the limits of text files', () => {
  const eitherSyntax: [string, RegExp][] = [
    ['['.repeat(100_000), /nests too deeply, more than 64/],
    ['{"a":'.repeat(100_000), /nests too deeply/],
    [`{${manyKeys.join()}}`, /More than 1000 keys/],
    [' '.repeat(4 * 2 ** 20 + 1), /larger than 4 MB/],
  ];

  it('refuse an esp32s2.json that is too deep, too wide or too large', () => {
    assertRefuses(parseConfig, [
      ...eitherSyntax,
      ['[},'.repeat(100_000), /nests too deeply/],
      [`[${'1,'.repeat(1e6)}]`, /more than 100000 values/],
      [JSON.stringify({ board: { parts: [{ type: 'wire', pins: times(48, () => 1) }] } }), /each pin once/],
    ]);
  });

  it('refuse a scenario that is too deep, too wide or too large', () => {
    assertRefuses(parseScenario, [
      ...eitherSyntax,
      ['- '.repeat(100_000), /nests too deeply/],
      [manyKeys.join('\n'), /More than 1000 keys/],
      [`[${','.repeat(1e6)}]`, /more than 100000 values/],
    ]);
  });

  it('refuse aliases that multiply or go round in circles', () => {
    const levels = times(12, (level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`);
    assertRefuses(parseScenario, [
      [`a0: &a0 [x]\n${levels.join('\n')}`, /expands too far/],
      [`steps: &a [${'*a,'.repeat(90)}]`, /alias stands inside/],
      [`steps: [&a [${'1,'.repeat(2000)}], ${'*a,'.repeat(90)}]`, /more than 100000 values/],
      [`steps: [${times(1001, (index) => `&a${index} x, *a${index}`).join()}]`, /more than 1000 aliases/],
    ]);
  });

  it('still let a scenario repeat a step by its alias', () => {
    assert.equal(parseScenario(`steps:\n- &wait { delay: 1ms }\n${'- *wait\n'.repeat(99)}`).value?.length, 100);
  });

  it('report a hundred problems, and errors before warnings', () => {
    assert.equal(parseScenario(`steps:\n${'- dealy: 1ms\n'.repeat(500)}`).diagnostics.length, 100);
    assert.equal(parseScenario(`steps:\n${'- press-button: a\n'.repeat(500)}`).diagnostics.length, 100);
    const onFlashPins = times(150, () => ({ type: 'led', pin: 30 }));
    const { diagnostics } = parseConfig(JSON.stringify({ board: { parts: onFlashPins }, wifi: 1 }));
    assert.deepEqual([diagnostics.length, diagnostics[99].path], [100, ['wifi']]);
  });

  it('keep a message short, whatever it quotes', () => {
    const long = 'x'.repeat(100_000);
    const device = { type: 'i2c-device', sda: 1, scl: 2, address: 8, registers: { [long]: 1 } };
    for (const { diagnostics } of [
      parseConfig(JSON.stringify({ board: { parts: [device] } })),
      parseScenario(`steps: !${long}!x y`),
      parseScenario(`steps: [press-button: ${long}y]`, [{ type: 'button', id: long, pin: 1 }]),
    ])
      assert.ok(diagnostics[0].message.length < 300);
  });

  it('name a Markdown fence, and a Shift JIS character that ends in a backslash', () => {
    assertRefuses(parseScenario, [['```yaml\nsteps:\n- delay: 1s\n```\n', /Markdown fence/]]);
    assertRefuses(parseConfig, [
      ['```json\n{}\n```\n', /Markdown fence/],
      ['{ "pins": { "4": { "label": "\ufffd\\\ufffd" } } }', /another encoding/],
    ]);
  });

  it('take a version that is an object for a mistake', () => {
    assert.deepEqual(Object.keys(readEditable('{ "version": {} }').data!), ['version']);
  });

  it('keep the end of an sdkconfig line that has no value, or something stuck to it', () => {
    const file = new SdkconfigText('CONFIG_A=\nCONFIG_B= # why\r\n# CONFIG_C is not set.\n');
    for (const key of 'ABC') file.set(key, 'y');
    assert.equal(file.text, 'CONFIG_A=y\nCONFIG_B=y # why\r\nCONFIG_C=y\n');
  });

  it('leave no mark of a default above an sdkconfig line that is set or added', () => {
    const file = new SdkconfigText('# default:\n# default:\nCONFIG_A=n\n# default:\n');
    for (const key of 'AB') file.set(key, 'y');
    assert.equal(file.text, 'CONFIG_A=y\nCONFIG_B=y\n');
  });

  // A pattern that backtracks would need minutes for each of these.
  it('do not stall on long runs of one character', () => {
    assertRefuses(parseConfig, [[`"${'\\"'.repeat(1e6)}`, /does not end/]]);
    const gap = ' '.repeat(1e6);
    const edited = withoutHanging(() => applyEdits(`{${gap}"version": 1, "wifi": true }`, [{ path: ['wifi'] }]));
    assert.ok(edited === `{${gap}"version": 1 }`);
    const lines = `${'CONFIG_RTC_CLK_SRC_EXT_OSC=y\n'.repeat(50_000)}CONFIG_RTC_CLK_SRC_EXT_OSC=n${'\n'.repeat(200_000)}`;
    assert.equal(parseConfig(withoutHanging(() => configFromSdkconfig([lines]))).value?.clocks, undefined);
  });
});
