import fc from 'fast-check';
import assert from 'node:assert/strict';
import { parseConfig } from '../../../emulator/config/config';
import { assertProperty } from '../../support/properties';

const CLEAN = `{
  "version": 1,
  "pins": {
    "GPIO18": { "function": "output", "label": "STATUS_LED" },
    "GPIO4": { "function": "input", "pull": "up" },
    "GPIO8": { "function": "I2CEXT0_SDA" }
  },
  "clocks": { "cpu": { "source": "pll", "mhz": 240 } },
  "board": { "flashMB": 4, "psramMB": 2, "parts": [{ "type": "i2c-device", "sda": 8, "scl": 9, "address": 39 }] }
}`;

const withParts = (parts: string) => `{ "board": { "parts": [${parts}] } }`;

describe('esp32s2.json', () => {
  it('reads a clean file', () => {
    assert.deepEqual(parseConfig(CLEAN), { value: JSON.parse(CLEAN), draft: JSON.parse(CLEAN), diagnostics: [] });
  });

  const SPELLINGS: Record<string, string> = {
    'a byte-order mark and CRLF': `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`,
    'comments and trailing commas': `// A "quote\n${CLEAN.replaceAll(' }', ', /* x */ }')}`,
    'no-break spaces': CLEAN.replaceAll('  ', '\u00a0\u00a0'),
    'other names for pins': CLEAN.replace('GPIO4', 'gpio4').replace('GPIO18', '18').replace('"scl": 9', '"scl": "IO9"'),
    'other cases of words': CLEAN.replace('I2CEXT0_SDA', 'i2cext0_sda')
      .replace('pll', 'PLL')
      .replace('"up"', '"Up"')
      .replace('i2c-device', 'I2C-Device'),
    'numbers in quotes': CLEAN.replace('39', '"0x27"').replace('240', '"240"').replace('": 1', '": "1"'),
  };
  for (const [name, text] of Object.entries(SPELLINGS)) {
    it(`reads the same with ${name}`, () => assert.deepEqual(parseConfig(text), parseConfig(CLEAN)));
  }

  // The expected range stands between « and ».
  const MISTAKES: [string, RegExp][] = [
    ['{ «"borad"»: {} }', /Did you mean "board"\?/],
    ['{ «"__proto__"»: {} }', /not a key here/],
    ['{ "version": «2», "future": 1 }', /version 2.*Update/],
    ['{ "version": 1 «"pins"»: {} }', /comma is missing/],
    ['{ "board": {}, «"board"»: {} }', /given twice/],
    ['{ "efuses": { «"UART_PRINT_CONTRL"»: 3 } }', /Did you mean UART_PRINT_CONTROL/],
    ['{ "efuses": { "UART_PRINT_CONTROL": «4» } }', /from 0 to 3/],
    ['«[]»', /in \{ \}/],
    ['«»', /empty/],
    ['{ "pins": { «"GPIO22"»: {} } }', /no GPIO22/],
    ['{ "pins": { "GPIO4": {}, «"gpio4"»: {} } }', /GPIO4 is listed twice/],
    ['{ "pins": { "GPIO46": { "function": «"U1TXD"» } } }', /input only/],
    ['{ "pins": { "GPIO4": { "function": «"MTCK"» } } }', /Put it on GPIO39/],
    ['{ "pins": { "GPIO4": { "function": «"U1RXD_in"» } } }', /Did you mean "U1RXD"/],
    ['{ "pins": { "GPIO4": { "function": "U1RXD" }, "GPIO5": { "function": «"U1RXD"» } } }', /GPIO4 has it/],
    ['{ "clocks": { "cpu": { "source": "pll", "mhz": «100» } } }', /80, 160 or 240/],
    ['{ "clocks": { "cpu": { "source": "xtal", "mhz": «15» } } }', /nearest is 13.333/],
    ['{ "board": { "flashMB": «3» } }', /Choose from 1, 2, 4/],
    [withParts('{ "type": «"buton"» }'), /Did you mean "button"/],
    [withParts('«{» "type": "led" }'), /"pin" is missing/],
    [withParts('{ "type": "led", «"pni"»: 4 }'), /Did you mean "pin"/],
    [withParts('{ "type": "wire", "pins": [4, «47»] }'), /no GPIO47/],
    [withParts('{ "type": "wire", "pins": «"4"» }'), /a list/],
    [withParts('{ "type": "pulse-source", "pin": 4, "hz": «0» }'), /from 0.001/],
    [withParts('{ "type": "led", "id": "a", "pin": 4 }, { "type": "led", "id": «"a"», "pin": 5 }'), /Another part/],
    [withParts('{ "type": "i2c-device", "address": «0x27» }'), /in quotes: "0x27"/],
    [withParts('{ "type": "i2c-device", "sda": 1, "scl": 2, "address": «"0xA0"» }'), /7-bit/],
    [withParts('{ "type": "i2c-eeprom", "sda": 1, "scl": «2» }, { "type": "wire", "pins": [1, 2] }'), /one net/],
    [
      withParts(
        '{ "type": "i2c-eeprom", "sda": 1, "scl": 2, "bytes": 2048 }, { "type": "i2c-device", "sda": 1, "scl": 2, "address": «87» }',
      ),
      /answers at 0x57/,
    ],
  ];
  for (const [marked, message] of MISTAKES) {
    it(`points at ${marked}`, () => {
      const { value, diagnostics } = parseConfig(marked.replace(/[«»]/g, ''));
      assert.equal(value, undefined);
      assert.deepEqual(
        diagnostics.map(({ start, end }) => [start, end]),
        [[marked.indexOf('«'), marked.indexOf('»') - 1]],
      );
      assert.match(diagnostics[0].message, message);
    });
  }

  it('answers any damage with a value or with one-line diagnostics inside the text', () => {
    const tokens = [...CLEAN.matchAll(/"[^"]*"|\d+/g)];
    const damaged = fc
      .tuple(fc.constantFrom(...tokens), fc.oneof(fc.json(), fc.string()))
      .map(
        ([token, replacement]) =>
          CLEAN.slice(0, token.index) + replacement + CLEAN.slice(token.index + token[0].length),
      );
    assertProperty(
      fc.property(damaged, (text) => {
        const { value, diagnostics } = parseConfig(text);
        assert.equal(
          value === undefined,
          diagnostics.some(({ severity }) => severity === 'error'),
        );
        for (const { start, end, message } of diagnostics)
          assert.ok(start <= end && end <= text.length && !message.includes('\n'));
      }),
      { numRuns: 1000, examples: [['['.repeat(100_000)]] },
    );
  });
});
