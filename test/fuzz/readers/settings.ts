import assert from 'node:assert/strict';
import { stringify } from 'yaml';
import { formatBurns, parseBurns } from '../../../debug-adapter/host/persistence/efuse-file';
import { parseConfig } from '../../../emulator/config/config';
import { isError, type Parsed } from '../../../emulator/config/diagnostics';
import { applyEdits, readEditable } from '../../../emulator/config/edit';
import { espefuseCommands } from '../../../emulator/config/efuse-commands';
import { exportImage, importImage } from '../../../emulator/config/efuse-images';
import { efuseValues } from '../../../emulator/config/efuse-values';
import { generateHeader } from '../../../emulator/config/header';
import { parseScenario } from '../../../emulator/config/scenario';
import { applyToSdkconfig } from '../../../emulator/config/sdkconfig/apply';
import { configFromSdkconfig } from '../../../emulator/config/sdkconfig/import';
import { LIMITS } from '../../../emulator/core/limits';
import { BLOCK_BYTES } from '../../../emulator/peripherals/efuse/fuse-array';
import { BenchChip } from '../../support/bench-chip';
import { assertClear, unlessRefused, type Reader } from '../harness';
import { encode, mutateData, mutateFile, mutateJson, mutateText, oneIn, wordsAt } from '../mutate';
import { CONFIG, SCENARIO, SDKCONFIG } from '../samples';

const config = parseConfig(JSON.stringify(CONFIG)).value!;

function checked<T>(text: string, { value, diagnostics }: Parsed<T>) {
  assert.ok(value !== undefined || diagnostics.some(isError), 'It is refused without a reason.');
  assert.ok(diagnostics.length <= LIMITS.problems, `It has ${diagnostics.length} problems.`);
  for (const { message, start, end } of diagnostics) {
    assertClear(message);
    assert.ok(start >= 0 && start <= end && start <= text.length, `${message} is outside the text.`);
  }
  return value;
}

const EDITS = [
  { path: ['pins', 'GPIO4', 'label'], value: 'KEY' },
  { path: ['pins', 'GPIO18'] },
  { path: ['pins', 'GPIO8'], renameTo: 'GPIO13' },
  { path: ['board', 'parts', 99], value: { type: 'led', pin: 14 } },
  { path: ['board', 'parts', 0] },
  { path: ['efuses'], value: { UART_PRINT_CONTROL: 1 } },
];

const YAML_WORDS = [
  '&a ',
  '*a',
  '&b [*a, *a]',
  '*b',
  '<<: *a',
  '- ',
  '? ',
  '!!set ',
  '!x ',
  '---\n',
  '%YAML 1.1\n',
  '|\n',
  '{a: ',
];
const BURNS = JSON.parse(formatBurns([0, 1, 2].map(() => new Uint8Array(BLOCK_BYTES).fill(1, 0, 4))));

export const SETTINGS_READERS: Record<string, Reader> = {
  config: {
    quick: 150,
    prepare(random) {
      const [text, edit] = [mutateJson(random, CONFIG), random.pick(EDITS)];
      return () => {
        const value = checked(text, parseConfig(text));
        const edited = unlessRefused(() => applyEdits(text, [edit]));
        if (edited) assert.notEqual(readEditable(edited).refusal?.code, 'syntax', 'An edit broke the file.');
        if (!value) return undefined;
        applyToSdkconfig(value, SDKCONFIG);
        new BenchChip({ parts: value.board?.parts });
        unlessRefused(() =>
          espefuseCommands({ ...value.efuses, KEY0: { file: 'key.bin', bytes: new Uint8Array(32) } }),
        );
        return unlessRefused(() => generateHeader(value));
      };
    },
  },
  scenario: {
    quick: 150,
    prepare(random) {
      const text = oneIn(random, 3)
        ? JSON.stringify(mutateData(random, SCENARIO))
        : mutateText(random, stringify(SCENARIO).replace('steps:', 'steps: &a'), YAML_WORDS);
      return () => checked(text, parseScenario(text, config.board?.parts));
    },
  },
  sdkconfig: {
    quick: 100,
    prepare(random) {
      const text = mutateText(random, SDKCONFIG, ['y', 'n', '46', '-1', '1e1', 'CONFIG_', ' is not set', 'esp32']);
      return () => {
        const made = configFromSdkconfig([text]);
        checked(made, parseConfig(made));
        const applied = applyToSdkconfig(config, text).text;
        assert.ok(applyToSdkconfig(config, applied).text === applied, 'Applying it again changes it.');
        return applied;
      };
    },
  },
  'efuse-image': {
    quick: 60,
    prepare(random) {
      const sound = exportImage(efuseValues({ UART_PRINT_CONTROL: 3 }), random.pick(['joint', 'virtual']));
      const bytes = mutateFile(random, sound, wordsAt(0, sound.length / 4));
      return () => {
        const { settings } = importImage(bytes);
        const { draft } = parseConfig(JSON.stringify({ efuses: settings }));
        assert.deepEqual(draft?.efuses, settings);
        return settings;
      };
    },
  },
  'saved-efuses': {
    quick: 100,
    prepare(random) {
      const bytes = encode(random, mutateJson(random, BURNS));
      return () => formatBurns(parseBurns(bytes));
    },
  },
};
