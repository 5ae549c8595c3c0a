import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { GPIO, type BoardInput, type GpioView, type QueryOf } from '../../debug-adapter/protocol-views';
import { SUPPLY_VOLTS } from '../../emulator/chip/pads';
import '../common/chip-package';
import { icon } from '../common/element';
import { gatePath } from '../common/gate-path';
import { LivePage } from '../common/live-page';
import { valueOf } from '../common/toolkit';
import { padControls, surroundings } from './analog-controls';
import './gpio.css';
import { levelText, padLook, settingsText, type Pad } from './pad-look';

type Choices = QueryOf<typeof GPIO>;

const DRIVES = [
  { level: 1, name: 'High', volts: SUPPLY_VOLTS },
  { level: 0, name: 'Low', volts: 0 },
  { level: 'float', name: 'Floating', volts: undefined },
] as const;
const MAX_LISTED_PROBLEMS = 5;

@customElement('gpio-page')
class GpioPage extends LivePage<typeof GPIO, Choices> {
  constructor() {
    super({
      page: 'gpio',
      title: 'GPIO Routing',
      schemas: GPIO,
      choices: { schema: GPIO.query, initial: {} },
      showsBoard: true,
      welcome: {
        icon: 'circuit-board',
        question: 'Why is my pin dead?',
        answer:
          "See every pad live, follow a signal through the matrix and IO MUX to where it breaks, drive inputs and press the board's buttons.",
      },
    });
  }

  protected override get query(): Choices {
    return this.choices;
  }

  protected override renderView({ pads, signals, paths, environment }: GpioView): TemplateResult {
    const { signal } = this.choices;
    const number = signal ? signals.find(({ name }) => name === signal)?.pads[0] : this.choices.pad;
    const selected = pads.find((pad) => pad.number === number);
    return html`<div class="split">
      <div class="stack">
        <chip-package
          .pads=${Object.fromEntries(pads.map((pad) => [pad.number, padLook(pad)]))}
          .selected=${number}
          .centre=${this.renderSummary(pads)}
          @pad-select=${({ detail }: CustomEvent<number>) => this.selectPad(detail)}
        ></chip-package>
        <div class="row legend">
          <span><b>1</b> high</span><span><b>0</b> low</span><span><b>Z</b> floating</span>
          <span><b>X</b> contended</span><span><b>∿</b> periodic</span><span><b>↑</b> pull-up</span>
          <span><b>↓</b> pull-down</span>
        </div>
        ${surroundings(environment, this.apply)}
      </div>
      <aside class="stack">
        ${this.renderSignalChoice(signals)} ${selected ? this.renderPad(selected) : nothing}
        ${paths.length > 0 ? paths.map(gatePath) : html`<p class="card muted">Select a pad or a signal to see its whole path, and to drive it.</p>`}
      </aside>
    </div>`;
  }

  private readonly apply = (input: BoardInput): void => this.send({ type: 'input', input });

  private selectPad(pad: number): void {
    this.choose({ pad, signal: undefined });
    void this.updateComplete.then(() => this.querySelector('.pad-card')?.scrollIntoView({ block: 'nearest' }));
  }

  private renderSummary(pads: readonly Pad[]): TemplateResult {
    const broken = pads.filter(({ problem }) => problem);
    const rest = broken.length - MAX_LISTED_PROBLEMS;
    return html`<div class="pad-summary">
      <span class="muted">${pads.filter(({ use }) => use === 'used').length} pads in use</span>
      ${broken.length === 0 ? html`<span>${icon('pass')} No broken route</span>` : nothing}
      ${broken
        .slice(0, MAX_LISTED_PROBLEMS)
        .map(
          ({ number, problem = '' }) =>
            html`<button class="error" title=${problem} @click=${() => this.selectPad(number)}>
              ${icon('error')} GPIO${number}: ${problem.split(':')[0]}
            </button>`,
        )}
      ${rest > 0 ? html`<span class="muted">and ${rest} more</span>` : nothing}
    </div>`;
  }

  private renderSignalChoice(signals: GpioView['signals']): TemplateResult {
    const { signal = '' } = this.choices;
    const onChange = (event: Event): void => {
      if (valueOf(event) !== (this.choices.signal ?? ''))
        this.choose({ signal: valueOf(event) || undefined, pad: undefined });
    };
    return html`<vscode-dropdown aria-label="Follow a signal" position="below" .value=${signal} @change=${onChange}>
      <vscode-option value="">Follow a signal…</vscode-option>
      ${signals.map(({ name }) => html`<vscode-option value=${name} ?selected=${name === signal}>${name}</vscode-option>`)}
    </vscode-dropdown>`;
  }

  private renderPad(pad: Pad): TemplateResult {
    const { number: pin } = pad;
    return html`<section class="pad-card card stack" aria-label="GPIO${pin}">
      <div>
        <div class="row">
          <h2 class="grow">GPIO${pin} ${pad.label}</h2>
          <b class="pad-level">${levelText(pad)}</b>
        </div>
        <p class="muted">${settingsText(pad)}</p>
      </div>
      <div class="row drives" role="group" aria-label="Drive from outside">
        <h3>Drive from outside</h3>
        ${DRIVES.map(
          ({ level, name, volts }) =>
            html`<vscode-button
              appearance=${pad.appliedVolts === volts ? 'primary' : 'secondary'}
              aria-pressed=${pad.appliedVolts === volts}
              @click=${() => this.apply({ kind: 'pin', pin, level })}
              >${pad.appliedVolts === volts ? '✓ ' : ''}${name}</vscode-button
            >`,
        )}
      </div>
      ${keyed(pin, padControls(pad, this.apply))}
    </section>`;
  }
}

document.body.append(new GpioPage());
