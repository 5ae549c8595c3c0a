import assert from 'node:assert/strict';
import { positionOf } from '../../../emulator/config/diagnostics';
import { parseScenario } from '../../../emulator/config/scenario';

const YAML = `steps:
  - wait-serial: 1.50
  - write-serial: "status\\r"
  - set-pin: { pin: GPIO4, level: float } # 0, 1 or float
  - set-voltage: { pin: 7, volts: 1.2 }
  - delay: 50ms
  - expect-pin: { pin: 18, level: 1 }
`;

const STEPS = [
  { 'wait-serial': '1.50' },
  { 'write-serial': 'status\r' },
  { 'set-pin': { pin: 4, level: 'float' } },
  { 'set-voltage': { pin: 7, volts: 1.2 } },
  { delay: 48_000_000 },
  { 'expect-pin': { pin: 18, level: 1 } },
];

describe('scenario files', () => {
  const TEXTS = {
    YAML,
    'YAML from Windows': `\uFEFF${YAML.replaceAll('\n', '\r\n')}`,
    'YAML pasted from a web page': YAML.replaceAll(': ', ':\u00a0'),
    JSON: JSON.stringify({ steps: STEPS }, undefined, '\t').replace('48000000', '"0.05 s"'),
  };
  for (const [name, text] of Object.entries(TEXTS)) {
    it(`reads ${name}`, () => {
      assert.deepEqual(
        parseScenario(text).value?.map(({ action, value }) => ({ [action]: value })),
        STEPS,
      );
    });
  }

  const MISTAKES: [string, number, RegExp][] = [
    ['wait-seral: x', 3, /Did you mean "wait-serial"/],
    ['delay: 50', 10, /with its unit/],
    ['delay: -1s', 10, /with its unit/],
    ['wait-serial: Result: 7', 16, /in quotes/],
    ['wait-serial: *boot', 16, /in quotes/],
    ['wait-serial: ""', 16, /not empty/],
    ['set-pin: { pin: 24, level: 1 }', 19, /no GPIO24/],
    ['set-pin: { pin: 4, level: high }', 29, /0, 1, "float"/],
    ['set-pin: { pin: 4 }', 12, /"level" is missing/],
    ['set-voltage: { pin: 4, volts: 5 }', 33, /0 to 3.6/],
    ['{ delay: 1s, wait-serial: x }', 3, /one action/],
    ['&a [*a, *a]', 7, /alias stands inside/],
    ['delay', 3, /one action/],
    ['press-button: bot', 17, /no button with the id "bot". Did you mean "boot"/],
    ['turn-encoder: { id: boot, steps: 1 }', 23, /no encoder/],
  ];
  for (const [step, column, message] of MISTAKES) {
    it(`points into ${step}`, () => {
      const text = `steps:\n- delay: 1s\n- ${step}\n`;
      const { value, diagnostics } = parseScenario(text, [{ type: 'button', id: 'boot', pin: 0 }]);
      assert.equal(value, undefined);
      assert.deepEqual(
        diagnostics.map(({ start }) => positionOf(text, start)),
        [{ line: 3, column }],
      );
      assert.match(diagnostics[0].message, message);
    });
  }

  it('asks for steps where there are none', () => {
    for (const text of ['', 'steps:', 'steps: []', '- delay: 1s'])
      assert.match(parseScenario(text).diagnostics[0].message, /Give "steps:"/);
  });
});
