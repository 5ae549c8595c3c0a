import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import * as z from 'zod';
import { EFUSE_BLOCKS, findEfuseField } from '../../emulator/chip/efuses';
import { isError, type Path, type Problem } from '../../emulator/config/diagnostics';
import { icon } from '../common/element';
import { WizardPage } from '../wizard/wizard-page';
import { allFields } from './all-fields';
import './efuse-wizard.css';
import { action, FuseForm, note, type FormPorts, type Step } from './form';
import { GUIDES } from './guides';
import { KEY_SLOTS_STEP, PROTECTION_STEP } from './key-slots';
import { toEfusePage } from './protocol';
import { REVIEW_STEP } from './review';
import { burnedFields, RUNNING_CHIP_STEP } from './running-chip';

const viewSchema = z.object({
  step: z.string().default(GUIDES[0].id),
  block: z
    .int()
    .min(0)
    .max(EFUSE_BLOCKS.length - 1)
    .default(0),
  search: z.string().default(''),
  field: z.string().optional(),
});

@customElement('efuse-wizard')
class EfuseWizard extends WizardPage<z.output<typeof viewSchema>> {
  private chip: FormPorts['chip'];
  private fileProblems: readonly { field: string; message: string }[] = [];

  private readonly fieldsStep: Step = {
    id: 'fields',
    title: 'All fields',
    intro: 'Every fuse of the eleven blocks. Click the map to find a field.',
    fields: () => [],
    render: (form) =>
      allFields(
        form,
        this.view,
        (changes) => this.show(changes),
        (name) => this.showField(name),
      ),
  };

  private readonly groups: Readonly<Record<string, readonly Step[]>> = {
    'Guided steps': GUIDES,
    'In detail': [KEY_SLOTS_STEP, PROTECTION_STEP, this.fieldsStep],
    Result: [REVIEW_STEP, RUNNING_CHIP_STEP],
  };
  private readonly steps = Object.values(this.groups).flat();

  constructor() {
    super({ page: 'efuse-wizard', sections: ['efuses'], view: viewSchema });
  }

  protected override receive(message: unknown): void {
    const { data } = toEfusePage.safeParse(message, { jitless: true });
    if (data?.type === 'key-files') this.fileProblems = data.problems;
    if (data?.type !== 'chip') return;
    const { chip } = data;
    this.chip = chip && {
      now: chip.now.map(BigInt),
      atLaunch: chip.atLaunch.map(BigInt),
      burned: chip.burned.map(BigInt),
    };
  }

  /** A step's id, or a field's name. */
  protected override select(target: string): void {
    if (this.steps.some(({ id }) => id === target)) this.show({ step: target });
    else this.selectPath(['efuses', target]);
  }

  /** In the first step that is about the field. */
  protected override selectPath([section, name]: Path): boolean {
    if (section !== 'efuses' || typeof name !== 'string' || !findEfuseField(name)) return false;
    const form = this.form();
    const step = this.steps.find((each) => each.fields(form).includes(name));
    if (step) this.goTo(step);
    else this.showField(name);
    return true;
  }

  protected override renderWizard(): TemplateResult {
    const form = this.form();
    const { post } = form.ports;
    const step = this.steps.find(({ id }) => id === this.view.step) ?? this.steps[0];
    return html`<div class="row">
        <div class="promise">
          ${note('shield', 'Virtual chip only.', 'This wizard edits the file, and never touches real hardware.')}
        </div>
        ${action('Import…', () => post({ type: 'import' }))} ${action('Export…', () => post({ type: 'export' }))}
      </div>
      <div class="fuse-layout">
        <nav class="fuse-steps" aria-label="Steps">
          ${Object.entries(this.groups).map(
            ([title, steps]) =>
              html`<h3>${title}</h3>
                ${steps.map((each) => this.renderLink(form, each, each === step))}`,
          )}
        </nav>
        <section class="stack fuse-step" aria-labelledby="step-title">
          <h2 id="step-title" tabindex="-1">${step.title}</h2>
          <p class="muted">${step.intro}</p>
          ${keyed(step.id, step.render(form))} ${this.renderOnward(step)}
        </section>
      </div>`;
  }

  private form(): FuseForm {
    return new FuseForm({
      settings: this.config.efuses ?? {},
      chip: this.chip,
      problems: (name) => [
        ...this.problemsAt('efuses', name),
        ...this.fileProblems
          .filter(({ field }) => field === name)
          .map(({ message }): Problem => ({ code: 'key-file', path: ['efuses', name], message })),
      ],
      edit: (...edits) => this.edit(...edits),
      post: (message) => this.post(message),
    });
  }

  private renderLink(form: FuseForm, step: Step, isCurrent: boolean): TemplateResult {
    const mark = (name: string, colour: string, label: string): TemplateResult =>
      html`<span class=${colour} role="img" aria-label=${label} title=${label}>${icon(name)}</span>`;
    const fields = step.fields(form);
    const problems = fields.flatMap((name) => form.ports.problems(name));
    let state: unknown = fields.some((name) => form.has(name)) ? mark('check', 'good', 'set') : nothing;
    if (problems.length > 0) state = mark('warning', 'warning', 'has warnings');
    if (problems.some(isError)) state = mark('error', 'error', 'has errors');
    if (step === RUNNING_CHIP_STEP && burnedFields(form).length > 0) state = mark('flame', 'warning', 'has new burns');
    return html`<button aria-current=${isCurrent ? 'step' : nothing} @click=${() => this.show({ step: step.id })}>
      <span class="grow">${step.title}</span>${state}
    </button>`;
  }

  /** The guided steps lead to the review. */
  private renderOnward(step: Step): unknown {
    const way = [...GUIDES, REVIEW_STEP];
    const index = way.indexOf(step);
    if (index < 0 || step === REVIEW_STEP) return nothing;
    const next = way[index + 1];
    return html`<div class="row">
      ${index > 0 ? action('Back', () => this.goTo(way[index - 1])) : nothing}
      ${action(`Next: ${next.title}`, () => this.goTo(next), 'primary')}
    </div>`;
  }

  private goTo({ id }: Step): void {
    this.show({ step: id });
    this.focusOn('#step-title');
  }

  private showField(name: string): void {
    this.show({ step: this.fieldsStep.id, block: findEfuseField(name)?.block, search: '', field: name });
    this.focusOn('.field-row[aria-current="true"] :is(input, select)');
  }

  private focusOn(selector: string): void {
    void this.updateComplete.then(() => this.querySelector<HTMLElement>(selector)?.focus());
  }
}

document.body.append(new EfuseWizard());
