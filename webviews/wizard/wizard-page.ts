import { html, nothing, type TemplateResult } from 'lit';
import type * as z from 'zod';
import { parseConfig, type Config } from '../../emulator/config/config';
import {
  placeProblem,
  positionOf,
  type Diagnostic,
  type Path,
  type TextRange,
} from '../../emulator/config/diagnostics';
import {
  isWithin,
  malformedBy,
  rangeAt,
  readEditable,
  type ConfigEdit,
  type JsonObject,
} from '../../emulator/config/edit';
import { icon, PageElement } from '../common/element';
import { connect, loadState, saveState } from '../common/link';
import { problemLine } from './fields';
import { savedStateSchema, wizardProtocol, type DocumentState, type ToWizardHost, type ToWizardPage } from './protocol';
import { renderToolbar, shortcutOf } from './toolbar';
import './wizard.css';

export interface WizardOptions<View> {
  /** Its folder in webviews/. */
  readonly page: string;
  /** The keys of esp32s2.json whose problems it lists. */
  readonly sections: readonly string[];
  /** What it shows besides the file, such as the selection. Parsing `{}` must give the defaults. */
  readonly view: z.ZodType<View>;
}

/** What the three wizards share: the file, its problems, the toolbar, and the refusal to touch a broken file. */
export abstract class WizardPage<View extends object = object> extends PageElement {
  /** The entries that are well formed, with plain spellings. While the file is refused, those that it last had. */
  config: Config = {};
  /** The file as it is written, malformed entries too. */
  data: JsonObject = {};
  view: View;
  private file?: DocumentState;
  private refusal?: Diagnostic;
  private found: readonly Diagnostic[] = [];
  /** Why the last edit was not made. */
  private rejection?: Diagnostic;
  private readonly send: (message: ToWizardHost) => void;

  constructor(private readonly options: WizardOptions<View>) {
    super();
    this.view = options.view.safeParse(loadState(savedStateSchema, {}).view).data ?? options.view.parse({});
    this.send = connect(wizardProtocol(options.page), (message) => this.onMessage(message));
    document.addEventListener('keydown', (event) => {
      const type = shortcutOf(event);
      if (type) this.send({ type });
    });
  }

  get text(): string {
    return this.file?.text ?? '';
  }

  /** The errors and warnings at a path or within it. Give a pin as `GPIO4`, however the file spells it. */
  problemsAt(...path: Path): Diagnostic[] {
    return [...(this.rejection ? [this.rejection] : []), ...this.found].filter((each) => isWithin(each.path, path));
  }

  /** One step of undo. Edits that would make the file malformed are not made, and show as a problem instead. */
  edit(...edits: ConfigEdit[]): boolean {
    if (this.refusal) return false;
    this.forgetRejection();
    const problem = malformedBy(this.text, edits);
    this.rejection =
      problem &&
      placeProblem({ ...problem, message: `Not changed. ${problem.message}` }, rangeAt(this.text, problem.path));
    if (!problem) this.send({ type: 'edit', edits });
    this.requestUpdate();
    return !problem;
  }

  /** Changes `view`, which outlives a reload of the window. */
  show(changes: Partial<View>): void {
    this.view = { ...this.view, ...changes };
    this.forgetRejection();
    saveState({ uri: this.file?.uri, view: this.view });
    this.requestUpdate();
  }

  /** Selects it in the text editor. */
  reveal({ start, end }: TextRange): void {
    this.send({ type: 'reveal', start, end });
  }

  /** To the `onMessage` of the wizard's handler. */
  post(message: unknown): void {
    this.send({ type: 'own', message });
  }

  protected abstract renderWizard(): unknown;

  /** For the second argument of the wizard's command. */
  protected select(_target: string): void {}

  /** For a click on a listed problem. A wizard that can show its field says so by returning true. */
  protected selectPath(_path: Path): boolean {
    return false;
  }

  /** What the wizard's handler has posted, not yet validated. The page renders afterwards. */
  protected receive(_message: unknown): void {}

  protected override render(): unknown {
    if (!this.file) return nothing;
    const isRefused = this.refusal !== undefined || this.file.text === undefined;
    return html`${renderToolbar(this.options.page, this.file, isRefused, this.send)}
      ${isRefused ? this.renderRefusal(this.file.name) : nothing}
      <main class="wizard-body stack" ?inert=${isRefused}>${this.renderWizard()}${this.renderProblems()}</main>`;
  }

  /** What was rejected leaves its field along with the reason, unless it is being corrected. */
  private forgetRejection(): void {
    const fields = this.rejection ? this.querySelectorAll<HTMLInputElement>('.field input[value]:not(:focus)') : [];
    for (const field of fields) field.value = field.defaultValue;
    this.rejection = undefined;
  }

  private onMessage(message: ToWizardPage): void {
    if (message.type === 'document') this.read(message);
    else if (message.type === 'select') this.select(message.target);
    else this.receive(message.message);
    this.requestUpdate();
  }

  private read(file: DocumentState): void {
    const isSame = file.text === this.file?.text && file.uri === this.file?.uri;
    this.file = file;
    if (isSame) return;
    this.show({});
    const { data, refusal } = readEditable(this.text);
    const { draft, diagnostics } = parseConfig(this.text);
    // Of a repeated key there is no telling which is meant. An empty file is started by the first edit.
    this.refusal = refusal ?? diagnostics.find(({ code }) => code === 'repeated-key');
    if (!data || this.refusal) return;
    [this.data, this.config, this.found] = [data, draft ?? {}, diagnostics];
  }

  private renderRefusal(name: string): TemplateResult {
    const { refusal } = this;
    if (!refusal)
      return html`<div class="card refusal" role="alert">
        ${icon('error')} ${name} cannot be opened. Restore it, and open the wizard again.
      </div>`;
    const { line, column } = positionOf(this.text, refusal.start);
    return html`<div class="card refusal row" role="alert">
      <div class="refusal-text">
        <h2>${icon('error')} The wizard cannot edit ${name}, and leaves it as it is</h2>
        <p>Line ${line}, column ${column}: ${refusal.message}</p>
      </div>
      <vscode-button @click=${() => this.reveal(refusal)}>Go to line ${line}</vscode-button>
    </div>`;
  }

  private renderProblems(): unknown {
    const { sections } = this.options;
    const problems = this.problemsAt().filter(({ path }) => path.length < 2 || sections.includes(String(path[0])));
    if (problems.length === 0) return nothing;
    return html`<section class="problem-list card" aria-label="Problems">
      <h3>Problems (${problems.length})</h3>
      ${problems.map(
        (problem) =>
          html`<div class="listed-problem">
            <button class="grow" @click=${() => this.selectPath(problem.path) || this.reveal(problem)}>
              ${problemLine(problem)}
            </button>
            <button class="link" @click=${() => this.reveal(problem)}>
              Line ${positionOf(this.text, problem.start).line}
            </button>
          </div>`,
      )}
    </section>`;
  }
}
