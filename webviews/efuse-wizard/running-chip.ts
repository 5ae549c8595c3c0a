import { html, nothing } from 'lit';
import { EFUSE_BLOCKS, EFUSE_FIELDS, efuseField, type EfuseField } from '../../emulator/chip/efuses';
import { valuesOf } from '../../emulator/config/efuse-images';
import { hasBit, type EfuseValues } from '../../emulator/config/efuse-keys';
import { formatSetting } from '../../emulator/config/efuse-values';
import { action, note, table, tag, type FuseForm, type Step } from './form';

export function burnedFields({ ports: { chip } }: FuseForm): EfuseField[] {
  const burned = chip && valuesOf(chip.burned);
  return EFUSE_FIELDS.filter(({ name }) => burned?.[name]);
}

function isHidden({ block }: EfuseField, values: EfuseValues): boolean {
  const { readProtection } = EFUSE_BLOCKS[block];
  return readProtection !== undefined && hasBit(values.RD_DIS, readProtection);
}

function shown(field: EfuseField, values: EfuseValues): string {
  if (isHidden(field, values)) return 'Hidden';
  if (field.format === 'key') return values[field.name] ? 'Holds a key' : 'Empty';
  return String(formatSetting(field, values[field.name]));
}

function render(form: FuseForm): unknown {
  const { chip, post } = form.ports;
  if (!chip) return note('debug-start', 'No chip is running.', 'Press F5 to start one with the fuses of this file.');
  const [now, atLaunch, planned] = [chip.now, chip.atLaunch, form.blocks].map(valuesOf);
  const burned = burnedFields(form);
  const isStale = (field: EfuseField): boolean =>
    !isHidden(field, atLaunch) &&
    (field.format === 'key'
      ? form.has(field.name) !== atLaunch[field.name] > 0n
      : planned[field.name] !== atLaunch[field.name]);
  const fields = EFUSE_FIELDS.filter(
    (field) => field === efuseField('MAC') || form.has(field.name) || burned.includes(field) || isStale(field),
  );
  const rows = fields.map((field) => [
    field.name,
    html`<span class="mono">${form.shown(field)}</span>`,
    html`<span class="mono">${shown(field, now)}</span> ${tag(burned.includes(field), 'flame', 'Burned by firmware')}
      ${tag(isStale(field), 'debug-restart', 'Reset to apply')}`,
  ]);
  const count = burned.length === 1 ? '1 field' : `${burned.length} fields`;
  return html`<p role="status">Firmware has burned ${burned.length > 0 ? count : 'nothing'} since launch.</p>
    ${table('Fuses of the running chip', ['Field', 'In the file', 'In the chip'], rows)}
    ${fields.some(isStale) ? note('info', 'The file differs', 'from what this chip was started with.') : nothing}
    <div class="row">
      ${action('Reset virtual chip', () => post({ type: 'reset-chip' }))}
      <span class="hint">Saves the file and restarts the session from it. Burns made by firmware are forgotten.</span>
    </div>`;
}

export const RUNNING_CHIP_STEP: Step = {
  id: 'chip',
  title: 'Running chip',
  intro:
    'The fuses as firmware reads them now. As on silicon, a burn shows after the next eFuse read command or reset.',
  fields: () => [],
  render,
};
