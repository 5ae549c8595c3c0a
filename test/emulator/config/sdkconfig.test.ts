import fc from 'fast-check';
import assert from 'node:assert/strict';
import { parseConfig } from '../../../emulator/config/config';
import { applyToSdkconfig, beyondSdkconfig } from '../../../emulator/config/sdkconfig/apply';
import { configFromSdkconfig } from '../../../emulator/config/sdkconfig/import';
import { assertProperty } from '../../support/properties';

const GENERATED = '# Automatically generated file. DO NOT EDIT.\nCONFIG_IDF_TARGET="esp32s2"\n';
const IDF4 = `${GENERATED}CONFIG_ESPTOOLPY_FLASHSIZE_2MB=y
# CONFIG_ESPTOOLPY_FLASHSIZE_4MB is not set
CONFIG_ESPTOOLPY_FLASHSIZE="2MB"
CONFIG_ESP32S2_DEFAULT_CPU_FREQ_160=y
# CONFIG_ESP32S2_DEFAULT_CPU_FREQ_240 is not set
# CONFIG_ESP32S2_SPIRAM_SUPPORT is not set
CONFIG_ESP_CONSOLE_UART_DEFAULT=y
# CONFIG_ESP_CONSOLE_UART_CUSTOM is not set
CONFIG_ESP_CONSOLE_UART=y
`;
const IDF6 = `${GENERATED}# default:
CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_160=y
# default:
# CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_240 is not set
# default:
CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ=160

# Deprecated options for backward compatibility
CONFIG_ESP32S2_DEFAULT_CPU_FREQ_160=y
# End of deprecated options
`;
const FAST = { clocks: { cpu: { source: 'pll', mhz: 240 } } };

const configOf = (config: object) => parseConfig(JSON.stringify(config)).value!;
const apply = (config: object, text: string, project?: string) =>
  applyToSdkconfig(configOf(config), text, project).text;
const imported = (...texts: string[]) => parseConfig(configFromSdkconfig(texts)).value;

describe('sdkconfig', () => {
  it('sets the member of a choice and clears its siblings, as ESP-IDF 4 spells them', () => {
    assert.equal(
      apply({ ...FAST, board: { flashMB: 4, psramMB: 2 }, pins: { 5: { function: 'U0TXD' } } }, IDF4),
      `${GENERATED}# CONFIG_ESPTOOLPY_FLASHSIZE_2MB is not set
CONFIG_ESPTOOLPY_FLASHSIZE_4MB=y
CONFIG_ESPTOOLPY_FLASHSIZE="2MB"
# CONFIG_ESP32S2_DEFAULT_CPU_FREQ_160 is not set
CONFIG_ESP32S2_DEFAULT_CPU_FREQ_240=y
CONFIG_ESP32S2_SPIRAM_SUPPORT=y
# CONFIG_ESP_CONSOLE_UART_DEFAULT is not set
CONFIG_ESP_CONSOLE_UART_CUSTOM=y
CONFIG_ESP_CONSOLE_UART_CUSTOM_NUM_0=y
CONFIG_ESP_CONSOLE_UART_TX_GPIO=5
CONFIG_ESP_CONSOLE_UART_RX_GPIO=44
CONFIG_ESP_CONSOLE_UART=y
`,
    );
  });

  it('removes the default marks of what it sets, and keeps out of the deprecated block', () => {
    assert.equal(
      apply({ ...FAST, board: { psramMB: 2 } }, IDF6),
      `${GENERATED}# CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_160 is not set
CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_240=y
# default:
CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ=160

CONFIG_SPIRAM=y
${IDF6.slice(IDF6.indexOf('# Deprecated'))}`,
    );
  });

  it("adds to the defaults in the project's spelling, with the file's line endings", () => {
    assert.equal(apply(FAST, '', IDF6), 'CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_240=y\n');
    assert.equal(
      apply(FAST, '\uFEFF# a\r\n# b', IDF4),
      '\uFEFF# a\r\n# b\r\nCONFIG_ESP32S2_DEFAULT_CPU_FREQ_240=y\r\n',
    );
  });

  it('keeps a custom console, which may be there for its baud rate', () => {
    const custom = 'CONFIG_ESP_CONSOLE_UART_CUSTOM=y\nCONFIG_ESP_CONSOLE_UART_TX_GPIO=5 # J2\n';
    assert.match(apply({ console: 'uart0' }, custom), /^CONFIG_ESP_CONSOLE_UART_CUSTOM=y\n.*TX_GPIO=43 # J2\n/);
  });

  it('says which pad the console takes where the plan has none', () => {
    const { text, notes } = applyToSdkconfig(configOf({ console: 'uart1', pins: { 5: { function: 'U1TXD' } } }), '');
    assert.match(text, /CUSTOM_NUM_1=y\n.*TX_GPIO=5\n.*RX_GPIO=18\n$/);
    assert.deepEqual(notes, ['No pin has U1RXD, so the console takes GPIO18 for it.']);
  });

  it('says what it cannot express', () => {
    const { text, notes } = applyToSdkconfig(configOf({ board: { flashMB: 32 } }), IDF4);
    assert.equal(text, IDF4);
    assert.match(notes.join(), /does not offer CONFIG_ESPTOOLPY_FLASHSIZE_32MB/);
    const beyond = { clocks: { cpu: { source: 'xtal', mhz: 40 } }, pins: { 4: {} }, efuses: { UART_PRINT_CONTROL: 3 } };
    assert.equal(apply(beyond, IDF4), IDF4);
    assert.match(beyondSdkconfig(configOf(beyond)).join(), /CPU clock from "xtal" or pins.*eFuses/);
    assert.deepEqual(beyondSdkconfig(configOf({ ...FAST, pins: { 5: { function: 'U0TXD' } } })), []);
  });

  it('leaves the file of another chip alone', () => {
    const other = IDF4.replace('"esp32s2"', '"esp32c3"');
    assert.throws(() => apply(FAST, other), /is for "esp32c3"/);
    assert.deepEqual(imported(other), { version: 1, pins: {} });
  });

  it('starts an esp32s2.json, in which sdkconfig beats the defaults', () => {
    assert.deepEqual(imported('CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ_80=y\nCONFIG_RTC_CLK_SRC_EXT_CRYS=y', IDF4), {
      version: 1,
      pins: {},
      clocks: { cpu: { source: 'pll', mhz: 160 }, slow: { source: 'xtal32k' } },
      console: 'uart0',
      board: { flashMB: 2, psramMB: 0 },
    });
  });

  it('changes only its own lines, once, and to what reads back as the plan', () => {
    const OWN =
      /^\uFEFF?(?:# )?CONFIG_(?:\w+_CPU_FREQ_(?:MHZ_)?\d+|\w*RTC_CLK_SRC_(?:INT|EXT)_\w+|ESPTOOLPY_FLASHSIZE_\d+MB|SPIRAM|ESP32S2_SPIRAM_SUPPORT|ESP_CONSOLE_(?:UART_(?:DEFAULT|CUSTOM\w*|NONE|.X_GPIO)|USB_CDC|NONE))[= ]/;
    const othersOf = (text: string) =>
      text
        .split(/(?<=\n)/)
        .filter((line, index, all) => !OWN.test(line.startsWith('# default:') ? (all[index + 1] ?? '') : line));
    const known = [...IDF4.split('\n').slice(1), ...IDF6.split('\n').slice(2, 8)].filter(
      (line) => line !== '# default:',
    );
    const lookalikes = [
      'CONFIG_SPIRAM_MODE=y',
      '#CONFIG_SPIRAM=y',
      'CONFIG_NAME="CONFIG_SPIRAM=y"',
      'CONFIG_RTC_CLK_SRC=1',
    ];
    const line = fc.oneof(
      fc.constantFrom(...known, ...lookalikes),
      fc.string().map((text) => `# ${text}`),
    );
    const marked = fc.tuple(fc.constantFrom('', '', '# default:\n'), line).map(([mark, text]) => `${mark}${text}\n`);
    const file = fc
      .tuple(fc.array(marked, { maxLength: 40 }), fc.constantFrom('\n', '\r\n'))
      .map(([lines, ending]) => `# Mine\n${lines.join('')}`.replaceAll('\n', ending));
    const plan = fc.record({
      clocks: fc.record({
        cpu: fc.record({ source: fc.constant('pll'), mhz: fc.constantFrom(80, 160, 240) }),
        slow: fc.record({ source: fc.constantFrom('rc', 'xtal32k', 'osc32k', 'rtc8m-d256') }),
      }),
      console: fc.constantFrom('uart0', 'uart1', 'usb', 'none'),
      board: fc.record({ flashMB: fc.constantFrom(1, 2, 4, 16, 128), psramMB: fc.constantFrom(0, 2) }),
    });
    assertProperty(
      fc.property(file, plan, (before, config) => {
        const after = apply(config, before);
        assert.deepEqual(othersOf(after), othersOf(before));
        assert.equal(apply(config, after), after);
        assert.deepEqual({ ...imported(after), pins: {} }, { version: 1, pins: {}, ...configOf(config) });
      }),
      { numRuns: 200 },
    );
  });
});
