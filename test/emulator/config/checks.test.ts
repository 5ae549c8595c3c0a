import assert from 'node:assert/strict';
import { parseConfig } from '../../../emulator/config/config';
import { formatDiagnostic } from '../../../emulator/config/diagnostics';

const check = (config: object) =>
  parseConfig(JSON.stringify(config)).diagnostics.map(
    ({ severity, code, path }) => `${severity} ${code} ${path.join('.')}`,
  );
const output = { function: 'output' };

describe('the checks of a plan', () => {
  it('knows which pads are spoken for', () => {
    const expected = new Map<number, string>([
      ...[0, 45].map((pad) => [pad, 'warning strap-pin'] as const),
      ...[19, 20].map((pad) => [pad, 'warning usb-pin'] as const),
      ...[22, 23, 24, 25, 47].map((pad) => [pad, 'error missing-pad'] as const),
      [26, 'warning psram-pin'],
      ...[27, 28, 29, 30, 31, 32].map((pad) => [pad, 'error flash-pin'] as const),
      ...[39, 40, 41, 42].map((pad) => [pad, 'warning jtag-pin'] as const),
      ...[43, 44].map((pad) => [pad, 'warning console-pin'] as const),
      [46, 'error input-only-pad'],
    ]);
    for (let pad = 0; pad <= 47; pad++) {
      const found = check({ pins: { [pad]: output } }).map((line) => line.replace(/ \S+$/, ''));
      assert.deepEqual(found, expected.has(pad) ? [expected.get(pad)] : [], `GPIO${pad}`);
    }
  });

  const CASES: [object, ...string[]][] = [
    [{ pins: { io46: { function: 'input' } } }, 'warning strap-pin pins.io46'],
    [{ pins: { 46: { drive: 1 } } }, 'warning strap-pin pins.46', 'warning no-effect pins.46.drive'],
    [{ pins: { 4: { function: 'U1RXD' }, 5: { function: 'U1RXD' } } }, 'error input-on-two-pads pins.5.function'],
    [{ pins: { 4: { function: 'U1TXD' }, 5: { function: 'U1TXD' } } }],
    [{ pins: { 26: output }, board: { psramMB: 0 } }],
    [{ pins: { 26: output }, board: { psramMB: 2 } }, 'error psram-pin pins.26'],
    [
      {
        pins: {
          30: { function: 'SPICLK' },
          39: { function: 'MTCK' },
          43: { function: 'U0TXD' },
          19: { function: 'USB_DM' },
        },
      },
    ],
    [{ pins: { 20: output }, console: 'usb' }, 'error usb-pin pins.20'],
    [{ pins: { 44: output }, console: 'usb' }],
    [{ pins: { 15: output }, clocks: { slow: { source: 'xtal32k' } } }, 'error crystal-pin pins.15'],
    [{ pins: { 15: output, 16: output }, clocks: { slow: { source: 'osc32k' } } }, 'error crystal-pin pins.15'],
    [
      { pins: { 11: { function: 'ADC2_CH0' }, 1: { function: 'ADC1_CH0' } } },
      'warning adc2-with-wifi pins.11.function',
    ],
    [{ pins: { 11: { function: 'ADC2_CH0' } }, wifi: false }],
    [{ pins: { 11: { function: 'ADC1_CH9' } } }, 'error wrong-pad pins.11.function'],
    [{ pins: { 1: { label: 'led-1' }, 2: { label: 'LED 1' } } }, 'warning label-collision pins.2.label'],
    [{ pins: { 1: { label: '灯' } } }, 'warning label-unusable pins.1.label'],
    [{ board: { parts: [{ type: 'wire', pins: [4, 30] }] } }, 'warning flash-pin board.parts.0.pins.1'],
    [{ board: { parts: [{ type: 'resistor', pin: 0, pull: 'down' }] } }, 'warning strap-pin board.parts.0.pin'],
    [{ board: { parts: [{ type: 'button', pin: 0 }] } }],
  ];
  for (const [config, ...expected] of CASES)
    it(`finds ${expected.join(', ') || 'nothing'} in ${JSON.stringify(config)}`, () =>
      assert.deepEqual(check(config), expected));

  it('lets a file with warnings run, and says that they are warnings', () => {
    const text = '{ "pins": { "GPIO0": {} } }';
    const { value, diagnostics } = parseConfig(text);
    assert.deepEqual(value, { pins: { GPIO0: {} } });
    assert.match(formatDiagnostic('a.json', text, diagnostics[0]), /^a.json:1:13: warning: GPIO0 is a strapping pin/);
  });

  it('calls eFuses that would brick a chip an error, and still lets them be tried', () => {
    const config = { efuses: { SECURE_BOOT_EN: 1 } };
    assert.ok(check(config).includes('error efuse-lockout efuses.SECURE_BOOT_EN'));
    assert.deepEqual(parseConfig(JSON.stringify(config)).value, config);
  });

  it('goes on checking past a mistake', () => {
    const config = {
      pins: { 4: { pul: 'up', label: 'A' }, 30: output, 99: {} },
      clocks: { cpu: { source: 'pl', mhz: 80 } },
    };
    assert.deepEqual(check(config), [
      'error unknown-key pins.4.pul',
      'error flash-pin pins.30',
      'error missing-pad pins.99',
      'error invalid-choice clocks.cpu.source',
    ]);
    assert.deepEqual(parseConfig(JSON.stringify(config)).draft, {
      pins: { GPIO4: { label: 'A' }, GPIO30: output },
      clocks: {},
    });
  });

  it('knows which pins of a bus part the chip must drive, and the address of a display', () => {
    const codes = (...parts: object[]) =>
      parseConfig(JSON.stringify({ version: 1, board: { parts } })).diagnostics.map(({ code }) => code);
    assert.deepEqual(codes({ type: 'twai-peer', tx: 5, rx: 46 }), []);
    assert.deepEqual(codes({ type: 'twai-peer', tx: 46, rx: 5 }), ['input-only-pad']);
    assert.deepEqual(codes({ type: 'spi-ssd1306', sck: 1, mosi: 2, dc: 2 }), ['one-net']);
    const bus = { sda: 8, scl: 9 };
    assert.deepEqual(codes({ type: 'i2c-ssd1306', ...bus }, { type: 'i2c-device', ...bus, address: 60 }), [
      'i2c-address',
    ]);
  });
});
