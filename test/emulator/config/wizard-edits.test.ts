import assert from 'node:assert/strict';
import fc from 'fast-check';
import { PADS, padFacts } from '../../../emulator/chip/pads';
import * as clocks from '../../../emulator/config/clock-edits';
import { resolveClocks } from '../../../emulator/config/clock-plan';
import { parseConfig, type Config } from '../../../emulator/config/config';
import { configSchema } from '../../../emulator/config/config-schema';
import { applyEdits, malformedBy, readEditable, type ConfigEdit, type JsonObject } from '../../../emulator/config/edit';
import { PART_KINDS } from '../../../emulator/config/part-fields';
import { adoptLive, pinDifferences, type LivePins } from '../../../emulator/config/pin-differences';
import { addPart, assignSignals, changePin, movePin } from '../../../emulator/config/pin-edits';
import { PIN_GROUPS } from '../../../emulator/config/pin-groups';
import { proposePins } from '../../../emulator/config/pin-proposals';
import { PIN_FUNCTIONS } from '../../../emulator/config/pins';
import { assertProperty } from '../../support/properties';

type Action = (data: JsonObject, config: Config) => ConfigEdit[];

const FILE = `// 1
{
  "version": 1, // 2
  "pins": {
    // 3
    "gpio4": { "function": "input", /* 4 */ "pull": "up" }, // 5
    "18": { "function": "output", "label": "LED" },
  },
  "clocks": { "cpu": { "source": "PLL", /* 6 */ "mhz": "160" } },
  "board": { "parts": [/* 7 */ { "type": "led", "pin": "IO18" /* 8 */ }] } // 9
}
`.replaceAll('\n', '\r\n');

const gpio = (number: number) => padFacts(number)!;
const editsOf = (text: string, action: Action) => action(readEditable(text).data!, parseConfig(text).draft!);
const perform = (text: string, action: Action) => applyEdits(text, editsOf(text, action));
const proposed = (config: Config, signals: string) => {
  const proposal = proposePins(config, signals.split(' '));
  return signals.split(' ').map((signal) => proposal.get(signal)?.number);
};

describe('proposing pins', () => {
  it("takes the manual's IO MUX pads first", () => {
    assert.deepEqual(proposed({}, 'U1TXD U1RXD U0TXD U0RXD'), [17, 18, 43, 44]);
    assert.deepEqual(proposed({}, 'I2CEXT0_SDA FSPICLK FSPID FSPIQ FSPICS0'), [1, 12, 11, 13, 10]);
    assert.deepEqual(proposed({ pins: { GPIO12: {} } }, 'FSPICLK'), [36]);
  });

  it('follows the plan and the board', () => {
    assert.deepEqual(proposed({ pins: { GPIO7: { function: 'U1TXD' }, GPIO18: {} } }, 'U1TXD U1RXD'), [7, 1]);
    const parts = [
      { type: 'i2c-eeprom', sda: 8, scl: 9 },
      { type: 'led', pin: 1 },
    ] as const;
    assert.deepEqual(proposed({ board: { parts: [...parts] } }, 'I2CEXT0_SDA I2CEXT0_SCL CAN_TX'), [8, 9, 2]);
    assert.deepEqual(proposed({ pins: { GPIO17: {} } }, 'DAC_1'), [undefined]);
  });

  it('uses risky pads last, and never the flash or an input-only pad for an output', () => {
    const signals = PIN_FUNCTIONS.filter((name) => /^I2S0O_DATA|^LEDC|^GPIO_SD/.test(name));
    const pads = proposed({}, signals.join(' '));
    const risky = [0, 19, 20, 26, 39, 40, 41, 42, 43, 44, 45];
    assert.deepEqual(pads.slice(25), [
      ...pads.slice(25, 36).filter((pad) => risky.includes(pad!)),
      ...Array(4).fill(undefined),
    ]);
    assert.equal(new Set(pads.filter((pad) => pad !== undefined && pad !== 46 && (pad < 27 || pad > 32))).size, 36);
  });

  it('has every function in one group', () => {
    const grouped = ['input', 'output', ...PIN_GROUPS.flatMap(({ signals }) => signals)];
    assert.deepEqual(grouped.sort(), [...PIN_FUNCTIONS].sort());
  });
});

describe("the wizards' edits", () => {
  it('move a pin in place, with its parts', () => {
    const moved = perform(FILE, (data) => movePin(data, gpio(18), gpio(17)));
    assert.equal(moved, FILE.replace('"18"', '"GPIO17"').replace('"IO18"', '17'));
  });

  it('keep unknown keys, and drop a pin that has nothing left', () => {
    const clear = (text: string) => perform(text, (data) => changePin(data, gpio(4), { pull: undefined }));
    assert.equal(clear('{ "pins": { "4": { "pull": "up", "mine": 1 } } }'), '{ "pins": { "4": { "mine": 1 } } }');
    assert.equal(clear('{ "pins": { "4": { "pull": "up" } } }'), '{ "pins": {} }');
    const text = '{ "clocks": { "cpu": { "source": "pll", "mhz": 80, "mine": 1 } } }';
    assert.equal(applyEdits(text, clocks.setCpu({}, 'pll', 240)), text.replace('80', '240'));
  });

  it('add parts that raise no problem', () => {
    // Two of every kind would take more pads than there are.
    for (const kinds of [PART_KINDS.slice(0, 9), PART_KINDS.slice(9)]) {
      const types = [...kinds, ...kinds].map(({ type }) => type);
      const text = types.reduce((each, type) => perform(each, (data, config) => addPart(data, config, type)), FILE);
      assert.deepEqual(parseConfig(text).diagnostics, []);
      assert.equal(parseConfig(text).value?.board?.parts?.length, types.length + 1);
    }
  });

  it('are refused where they would make a section malformed', () => {
    assert.match(malformedBy(FILE, clocks.setApll({}, 300))!.message, /5.304 to 125/);
    assert.equal(malformedBy(FILE, [{ path: ['pins', 'GPIO27', 'function'], value: 'output' }]), undefined);
  });

  it('adopt the live routing, and keep labels', () => {
    const live: LivePins = {
      GPIO4: { functions: ['input'], pull: 'down', isUntouched: false },
      GPIO5: { functions: ['LEDC_LS_SIG0'], pull: 'none', isUntouched: false },
      GPIO18: { functions: ['input'], pull: 'none', isUntouched: true },
      GPIO43: { functions: ['U0TXD'], pull: 'up', isUntouched: true },
    };
    const differences = pinDifferences(parseConfig(FILE).value!, live);
    assert.deepEqual(
      differences.map(({ pad, planned, actual }) => `${pad.name}: ${planned} / ${actual}`),
      ['GPIO4: input, pull-up / input, pull-down', 'GPIO5: no function / LEDC_LS_SIG0', 'GPIO18: output / not set up'],
    );
    const adopted = parseConfig(perform(FILE, (data) => adoptLive(data, differences))).value!;
    assert.deepEqual(adopted.pins, {
      GPIO4: { function: 'input', pull: 'down' },
      GPIO18: { label: 'LED' },
      GPIO5: { function: 'LEDC_LS_SIG0' },
    });
    assert.deepEqual(pinDifferences(adopted, live), []);
  });

  it('in any sequence keep a well-formed file, every comment and the line endings', () => {
    const pad = fc.constantFrom(...[4, 18, 0, 8, 27, 46].map(gpio));
    const maybe = <T>(values: fc.Arbitrary<T>) => fc.option(values, { nil: undefined });
    const settings = fc.record(
      {
        function: maybe(fc.constantFrom(...PIN_FUNCTIONS)),
        pull: maybe(fc.constantFrom('up', 'down', 'none')),
        drive: maybe(fc.constantFrom(0, 1, 2, 3)),
        openDrain: maybe(fc.boolean()),
        label: maybe(fc.string({ unit: fc.constantFrom('"', '\\', '*/', '\n', 'a', '😀') })),
      },
      { requiredKeys: [] },
    );
    const action = <T>(given: fc.Arbitrary<T>, make: (given: T, data: JsonObject, config: Config) => ConfigEdit[]) =>
      given.map(
        (each): Action =>
          (data, config) =>
            make(each, data, config),
      );
    const isFree = ({ pins = {} }: Config, name: string) => !(name in pins);
    const actions = fc.oneof(
      action(fc.tuple(pad, settings), ([each, changes], data) => changePin(data, each, changes)),
      action(fc.tuple(pad, fc.constantFrom(...PADS)), ([from, to], data, config) =>
        isFree(config, to.name) ? movePin(data, from, to) : [],
      ),
      action(fc.constantFrom(...PIN_GROUPS), ({ usual }, data, config) =>
        assignSignals(data, config, proposePins(config, usual)),
      ),
      action(fc.tuple(fc.constantFrom(...PART_KINDS), maybe(pad)), ([{ type }, on], data, config) =>
        addPart(data, config, type, on),
      ),
      action(fc.nat(2), (index) => [{ path: ['board', 'parts', index] }]),
      action(fc.constantFrom('pll', 'apll', 'xtal', 'rtc8m'), (source, _, config) =>
        clocks.setCpu(config.clocks ?? {}, source),
      ),
      action(fc.integer({ min: 1, max: 1024 }), (divider) => clocks.setCpuDivider('rtc8m', divider)),
      action(fc.constantFrom(320, 480), (mhz, _, config) => clocks.setPll(config.clocks ?? {}, mhz)),
      action(fc.double({ min: 8, max: 125, noNaN: true }), (mhz, _, config) =>
        clocks.setApll(config.clocks ?? {}, mhz),
      ),
      action(fc.integer({ min: 1, max: 256 }), (divider) => clocks.setRtcClock('slow', 'rc', divider)),
      action(fc.constantFrom('xtal32k', 'rtc8m-d256'), (source) => clocks.setRtcClock('slow', source)),
      action(fc.constantFrom('cpu', 'pll', 'apll', 'slow'), (clock) => clocks.clearClock(clock)),
    );
    const check = (sequence: Action[]) => {
      let text = FILE;
      for (const each of sequence) {
        const edits = editsOf(text, each);
        const refusal = malformedBy(text, edits);
        // Only rewiring can be refused, for joining two lines of a part or two parts with one address.
        if (refusal) assert.match(refusal.code, /one-net|i2c-address/);
        else text = applyEdits(text, edits);
        const config = configSchema.parse(readEditable(text).data);
        assert.ok(Object.values(resolveClocks(config.clocks).hz).every((hz) => hz > 0));
        assert.equal(text.match(/(?<=\/[/*] )\d/g)?.join(''), '123456789');
        assert.doesNotMatch(text, /(?<!\r)\n/);
      }
    };
    assertProperty(fc.property(fc.array(actions, { minLength: 4, maxLength: 12 }), check), { numRuns: 100 });
  });
});
