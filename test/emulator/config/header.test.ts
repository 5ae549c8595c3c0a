import fc from 'fast-check';
import assert from 'node:assert/strict';
import { parseConfig } from '../../../emulator/config/config';
import { generateHeader, headerOrigin } from '../../../emulator/config/header';
import { assertProperty } from '../../support/properties';

const headerOf = (config: object) => generateHeader(parseConfig(JSON.stringify(config)).value!);
const macrosOf = (config: object) =>
  Object.fromEntries(
    [...headerOf(config).matchAll(/^#define (?:ESP32S2_)?(\w+) (\w+?)u?\b/gm)].map(([, name, value]) => [
      name,
      Number(value),
    ]),
  );

describe('the generated header', () => {
  it('gives each labelled pin its number, IO MUX word and matrix signals', () => {
    const pins = {
      2: { function: 'output' },
      3: { function: 'output', label: 'Свет' },
      4: { function: 'input', pull: 'up', label: 'Tür 1' },
      5: { function: 'ADC1_CH4', label: '3v3' },
      8: { function: 'I2CEXT0_SDA', openDrain: true, drive: 3, label: 'sda' },
      17: { function: 'U1TXD', label: 'TX' },
    };
    // MCU_SEL is at bit 12, FUN_DRV at 10, FUN_IE at 9 and FUN_WPU at 8.
    assert.deepEqual(macrosOf({ pins }), {
      TUR_1_PIN: 4,
      TUR_1_PIN_IO_MUX: 0x1b00,
      PIN_3V3_PIN: 5,
      SDA_PIN: 8,
      SDA_PIN_IO_MUX: 0x1e00,
      SDA_PIN_OUT_SIGNAL: 30,
      SDA_PIN_IN_SIGNAL: 30,
      SDA_PIN_OPEN_DRAIN: 1,
      TX_PIN: 17,
      TX_PIN_IO_MUX: 0x2800,
      TX_PIN_OPEN_DRAIN: 0,
    });
  });

  const CLOCKS: [object, Record<string, number>][] = [
    [
      { cpu: { source: 'pll', mhz: 240 } },
      {
        CPU_HZ: 240e6,
        APB_HZ: 80e6,
        SYSTEM_CPU_PER_CONF_ADDRESS: 0x3f4c0018,
        SYSTEM_CPU_PER_CONF_MASK: 7,
        SYSTEM_CPU_PER_CONF_VALUE: 6,
        SYSTEM_SYSCLK_CONF_ADDRESS: 0x3f4c008c,
        SYSTEM_SYSCLK_CONF_MASK: 0xfff,
        SYSTEM_SYSCLK_CONF_VALUE: 0x400,
      },
    ],
    [{ cpu: { source: 'pll', mhz: 160 }, pll: { mhz: 320 } }, { SYSTEM_CPU_PER_CONF_VALUE: 1 }],
    [{ cpu: { source: 'xtal', mhz: 10 } }, { APB_HZ: 10e6, SYSTEM_SYSCLK_CONF_VALUE: 3 }],
    [{ cpu: { source: 'rtc8m', mhz: 8.5 } }, { SYSTEM_SYSCLK_CONF_VALUE: 0x800, SYSCON_TICK_CONF_VALUE: 0x700 }],
    [
      { refTick: { divider: 20 } },
      { REF_TICK_HZ: 2e6, SYSCON_TICK_CONF_ADDRESS: 0x3f426004, SYSCON_TICK_CONF_VALUE: 19 },
    ],
    [{ slow: { source: 'xtal32k' } }, { RTC_CNTL_CLK_CONF_MASK: 0xc0000000, RTC_CNTL_CLK_CONF_VALUE: 0x40000000 }],
    [{ slow: { source: 'rc', divider: 3 } }, { RTC_SLOW_HZ: 30e3, RTC_CNTL_SLOW_CLK_CONF_VALUE: 2 << 23 }],
    [
      { fast: { source: 'rtc8m', divider: 2 } },
      { RTC_CNTL_CLK_CONF_MASK: 0x20007000, RTC_CNTL_CLK_CONF_VALUE: 0x20001000 },
    ],
  ];
  for (const [clocks, expected] of CLOCKS) {
    it(`has the registers for ${JSON.stringify(clocks)}`, () => {
      const macros = macrosOf({ clocks });
      assert.deepEqual({ ...macros, ...expected }, macros);
    });
  }

  it("has APLL coefficients that give the frequency by the manual's formula", () => {
    const { APLL_SDM0, APLL_SDM1, APLL_SDM2, APLL_ODIV } = macrosOf({ clocks: { apll: { mhz: 24.576 } } });
    const hz = (40e6 * (APLL_SDM2 + APLL_SDM1 / 256 + APLL_SDM0 / 65536 + 4)) / (2 * (APLL_ODIV + 2));
    assert.ok(Math.abs(hz - 24.576e6) < 50);
  });

  it('lets no label add anything but a name', () => {
    const hostile = fc.constantFrom('*/', '\n#include "x"', '\\', '??/', '\r', '"', '\u2028', ');', 'ß', '\0');
    const label = fc.array(fc.oneof(hostile, fc.string({ unit: 'grapheme' }))).map((parts) => `a${parts.join('')}`);
    const withoutNames = (text: string) => text.replace(/\b[A-Z][A-Z\d_]*_PIN/g, 'NAME').replace(/Checksum \w+/, '');
    const header = (label: string) =>
      headerOf({ pins: { 4: { function: 'output', label: label.replaceAll('\uFFFD', '') } } });
    assertProperty(fc.property(label, (each) => withoutNames(header(each)) === withoutNames(header('a'))));
  });

  it('refuses labels that are one name in C', () => {
    assert.throws(
      () => headerOf({ pins: { 1: { label: 'a b' }, 2: { label: 'A-B' } } }),
      /GPIO2: .*GPIO1 are both "A_B"/,
    );
  });

  it('tells its own work from an edited copy and from a header of the user', () => {
    const header = headerOf({ pins: { 4: { label: 'KEY' } } });
    assert.equal(headerOrigin(`\uFEFF${header.replaceAll('\n', '\r\n')}`), 'generated');
    assert.equal(headerOrigin(header.replace('PIN 4', 'PIN 5')), 'edited');
    assert.equal(headerOrigin('#define KEY_PIN 4\n'), 'user');
  });
});
