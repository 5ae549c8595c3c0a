import { html, nothing, type TemplateResult } from 'lit';
import { PADS, padFacts } from '../../emulator/chip/pads';
import type { Path } from '../../emulator/config/diagnostics';
import type { Json } from '../../emulator/config/edit';
import { partKind, type PartField } from '../../emulator/config/part-fields';
import type { PartSettings, PartType } from '../../emulator/config/parts';
import { PARTS_PATH } from '../../emulator/config/pin-edits';
import { hex } from '../../emulator/core/format';
import { checkField, iconButton, selectField, textField, typedValue } from '../wizard/fields';
import { padField } from './pad-field';
import type { PinPage } from './page-state';

export const PART_NAMES: Readonly<Record<PartType, string>> = {
  wire: 'Wire',
  resistor: 'Pull resistor',
  button: 'Button',
  led: 'LED',
  'pulse-source': 'Pulse source',
  encoder: 'Rotary encoder',
  ws2812: 'WS2812 strip',
  'i2c-eeprom': 'I2C EEPROM',
  'i2c-device': 'I2C device',
  potentiometer: 'Potentiometer',
  'spi-flash': 'SPI flash',
  'i2c-ssd1306': 'SSD1306 display (I2C)',
  'spi-ssd1306': 'SSD1306 display (SPI)',
  'twai-peer': 'TWAI (CAN) peer',
};

const LABELS: Readonly<Record<string, string>> = {
  id: 'Name',
  sda: 'SDA',
  scl: 'SCL',
  hz: 'Frequency (Hz)',
  dutyPercent: 'Duty (%)',
  startMs: 'Start (ms)',
  writeMs: 'Write time (ms)',
  pullUps: 'Pull-ups',
  pinA: 'Pin A',
  pinB: 'Pin B',
  ...Object.fromEntries(['sck', 'mosi', 'miso', 'cs', 'wp', 'hd', 'tx', 'rx'].map((key) => [key, key.toUpperCase()])),
  dc: 'D/C',
  percent: 'Position (%)',
  sizeMB: 'Size (MB)',
  bitRate: 'Bit rate (bit/s)',
};

const labelOf = (key: string): string =>
  LABELS[key] ?? key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

function terminalField(page: PinPage, label: string, path: Path, pad?: number): TemplateResult {
  const options = PADS.map((value) => {
    const plan = page.config.pins?.[value.name];
    return { value, label: [value.name, plan?.label || plan?.function].filter(Boolean).join(' · ') };
  });
  const problems = page.problemsAt(...path);
  return padField(page, {
    label,
    value: pad === undefined ? undefined : padFacts(pad),
    options,
    problems,
    onChange: (to) => page.edit({ path, value: to.number }),
  });
}

function optionalTerminalField(page: PinPage, label: string, path: Path, pad?: number): TemplateResult {
  return html`<div class="signal">
    ${terminalField(page, `${label} (optional)`, path, pad)}
    ${pad === undefined ? nothing : iconButton('close', `Disconnect ${label}`, () => page.edit({ path }))}
  </div>`;
}

function wireFields(page: PinPage, path: Path, pads: readonly number[]): TemplateResult {
  const options = PADS.filter(({ number }) => !pads.includes(number)).map((value) => ({ value, label: value.name }));
  return html`${pads.map(
    (pad, index) =>
      html`<div class="signal">
        ${terminalField(page, `End ${index + 1}`, [...path, index], pad)}
        ${pads.length > 2 ? iconButton('close', `Remove end ${index + 1}`, () => page.edit({ path: [...path, index] })) : nothing}
      </div>`,
  )}
  ${padField(page, {
    label: 'Join another pin',
    options,
    problems: page.problemsAt(...path).filter((problem) => problem.path.length === path.length),
    onChange: ({ number }) => page.edit({ path: [...path, pads.length], value: number }),
  })}`;
}

/** `0x75=0x68, 0x10=1` */
function parseTable(text: string): Json | undefined {
  const pairs = text
    .split(/[,;]/)
    .filter((pair) => pair.trim() !== '')
    .map((pair) => pair.split(/[=:]/).map((each) => each.trim()));
  return pairs.length > 0 ? Object.fromEntries(pairs.map(([key, value = '']) => [key, value])) : undefined;
}

function renderField(
  page: PinPage,
  path: Path,
  { key, kind, isOptional, description, choices }: PartField,
  value: unknown,
): TemplateResult {
  const onChange = (chosen?: Json): boolean => page.edit({ path, value: chosen });
  const field = { label: labelOf(key), hint: description, problems: page.problemsAt(...path), onChange };
  switch (kind) {
    case 'pin':
      return (isOptional ? optionalTerminalField : terminalField)(page, field.label, path, value as number | undefined);
    case 'pins':
      return wireFields(page, path, value as number[]);
    case 'flag':
      return checkField({ ...field, value: value !== false });
    case 'choice': {
      const options = [...(isOptional ? [undefined] : []), ...choices].map((each) => ({
        value: each,
        label: String(each ?? 'Not set'),
      }));
      return selectField<Json | undefined>({ ...field, value: value as Json | undefined, options });
    }
    case 'table': {
      const shown = Object.entries<number>((value as Record<string, number>) ?? {}).map(
        ([register, byte]) => `${register}=${hex(byte, 2)}`,
      );
      return textField({
        ...field,
        value: shown.join(', '),
        placeholder: '0x75=0x68, 0x10=1',
        onChange: (text) => onChange(parseTable(text)),
      });
    }
    case 'name':
      return textField({ ...field, value: String(value ?? ''), onChange: (text) => onChange(text || undefined) });
    case 'number': {
      const shown = key === 'address' && value !== undefined ? hex(Number(value), 2) : String(value ?? '');
      return textField({ ...field, value: shown, onChange: (text) => onChange(typedValue(text)) });
    }
  }
}

export function renderPartForm(page: PinPage, part: PartSettings, index: number): TemplateResult {
  const { description, fields } = partKind(part.type);
  const values: Record<string, unknown> = part;
  return html`<p class="muted">${description}</p>
    ${fields.map((field) => renderField(page, [...PARTS_PATH, index, field.key], field, values[field.key]))}`;
}
