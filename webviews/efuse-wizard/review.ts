import { html, type TemplateResult } from 'lit';
import { EFUSE_FIELDS } from '../../emulator/chip/efuses';
import { isError } from '../../emulator/config/diagnostics';
import { checkEfuses } from '../../emulator/config/efuse-checks';
import { espefuseCommands } from '../../emulator/config/efuse-commands';
import { InputError } from '../../emulator/core/errors';
import { problemLine } from '../wizard/fields';
import { note, table, tag, type FuseForm, type Step } from './form';

function verdict({ ports }: FuseForm): TemplateResult {
  const problems = EFUSE_FIELDS.flatMap(({ name }) =>
    ports.problems(name).map((problem) => ({ ...problem, message: `${name}: ${problem.message}` })),
  );
  let summary = note('pass', 'No known risk.', 'Nothing here would lock you out of a real chip.');
  if (problems.length > 0) summary = note('warning', 'Take care with a real chip.', 'A burn cannot be undone.');
  if (checkEfuses(ports.settings).some(isError))
    summary = note('error', 'This would brick a real chip.', 'The virtual one is safe to try it on.');
  return html`<div class="card stack" role="status">${summary}${problems.map(problemLine)}</div>`;
}

function commands({ ports }: FuseForm): TemplateResult {
  try {
    return html`<pre class="card mono commands">${espefuseCommands(ports.settings)}</pre>`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return note('circle-slash', 'No commands yet.', error.message);
  }
}

function render(form: FuseForm): unknown {
  const rows = EFUSE_FIELDS.filter(({ name }) => form.has(name)).map((field) => [
    field.name,
    html`<span class="mono">${form.shown(field)}</span>`,
    html`${field.description} ${tag(field.isOnlyStored, 'beaker', 'No effect in the emulator')}`,
  ]);
  if (rows.length === 0) return note('pass', 'No fuses are set.', 'The chip starts as it left the factory.');
  return html`${verdict(form)} ${table('Fuses in the file', ['Field', 'Value', 'Meaning'], rows)}
    <h3>The same on a real chip</h3>
    ${commands(form)}`;
}

export const REVIEW_STEP: Step = {
  id: 'review',
  title: 'Review',
  intro: 'The virtual chip has these fuses from its next launch. Press F5 to try them.',
  fields: () => [],
  render,
};
