import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { padFacts, type PadFacts } from '../../emulator/chip/pads';
import type { Path } from '../../emulator/config/diagnostics';
import { pinDifferences, type LivePins, type PinDifference } from '../../emulator/config/pin-differences';
import { partsOf } from '../../emulator/config/pin-edits';
import type { PartSettings } from '../../emulator/config/parts';
import { parsePin } from '../../emulator/config/values';
import '../common/chip-package';
import { icon } from '../common/element';
import { WizardPage } from '../wizard/wizard-page';
import { renderBoard } from './board-panel';
import { renderLive } from './live-panel';
import { LEGEND, padLooks } from './pad-looks';
import { renderPad } from './pad-panel';
import { viewSchema, type Proposal, type PadRequest, type PinPage, type View } from './page-state';
import { renderPeripherals } from './peripheral-panel';
import './pin-wizard.css';
import { liveMessageSchema } from './protocol';

const PANELS = {
  pin: { title: 'Pin', render: renderPad },
  peripherals: { title: 'Peripherals', render: renderPeripherals },
  board: { title: 'Board', render: renderBoard },
  live: { title: 'Live', render: renderLive },
};

@customElement('pin-wizard')
export class PinWizard extends WizardPage<View> implements PinPage {
  parts: (PartSettings | undefined)[] = [];
  differences: PinDifference[] = [];
  /** Pads for a peripheral, not yet in the file. */
  proposal?: Proposal;
  request?: PadRequest;
  private live?: LivePins;

  constructor() {
    super({ page: 'pin-wizard', sections: ['pins', 'board'], view: viewSchema });
    this.addEventListener('keydown', ({ key }) => key === 'Escape' && this.ask(undefined));
  }

  get tab(): View['tab'] {
    return this.view.tab === 'live' && !this.live ? 'pin' : this.view.tab;
  }

  /** Any other change, of the view or of the file, ends a wait for a pad. */
  override show(changes: Partial<View>): void {
    this.request = undefined;
    super.show(changes);
  }

  ask(request: PadRequest | undefined): void {
    this.request = request;
    this.requestUpdate();
    if (request) this.querySelector<HTMLElement>(`[data-pad="${request.pads.at(0)?.number}"]`)?.focus();
  }

  propose(proposal: Proposal | undefined): void {
    this.proposal = proposal;
    this.show({});
  }

  protected override select(target: string): void {
    if (!this.selectPath(['pins', target])) this.show({ tab: 'board' });
  }

  protected override selectPath([section, key, index]: Path): boolean {
    const pad = section === 'pins' ? padFacts(parsePin(key) ?? -1) : undefined;
    const isPart = section === 'board' && typeof index === 'number' && this.parts[index] !== undefined;
    if (pad) this.show({ tab: 'pin', pad: pad.number });
    else if (isPart) this.show({ tab: 'board', part: index });
    else return false;
    this.querySelector('.side')?.scrollIntoView({ block: 'nearest' });
    return true;
  }

  protected override receive(message: unknown): void {
    this.live = liveMessageSchema.safeParse(message).data?.live;
  }

  protected override willUpdate(): void {
    this.parts = partsOf(this.data);
    this.differences = this.live ? pinDifferences(this.config, this.live) : [];
  }

  /** A control that goes away when it is used must not take the keyboard's place in the page with it. */
  protected override update(changes: PropertyValues): void {
    const focused = document.activeElement;
    super.update(changes);
    if (focused && !focused.isConnected && document.hasFocus())
      this.querySelector<HTMLElement>('.side')?.focus({ preventScroll: true });
  }

  protected override renderWizard(): TemplateResult {
    const { tab, view } = this;
    const tabs = (['pin', 'peripherals', 'board', 'live'] as const).filter((each) => each !== 'live' || this.live);
    return html`<div class="pin-layout">
      <chip-package
        .pads=${padLooks(this)}
        .selected=${tab === 'pin' ? view.pad : undefined}
        .centre=${this.renderCentre()}
        @pad-select=${({ detail }: CustomEvent<number>) => this.pick(padFacts(detail)!)}
      ></chip-package>
      <section class="side card stack" aria-label="Settings" tabindex="-1">
        <div class="side-tabs">
          ${tabs.map(
            (each) =>
              html`<button class="wizard-tab" aria-pressed=${each === tab} @click=${() => this.show({ tab: each })}>
                ${PANELS[each].title}
              </button>`,
          )}
        </div>
        ${this.request ? html`<p class="hint" role="status">Pick a pad on the drawing for ${this.request.label}.</p>` : nothing}
        ${keyed(`${tab} ${view.pad}`, PANELS[tab].render(this))}
      </section>
    </div>`;
  }

  private pick(pad: PadFacts): void {
    const { request } = this;
    if (request) {
      if (!request.pads.includes(pad)) return;
      this.ask(undefined);
      return request.onPick(pad);
    }
    this.selectPath(['pins', pad.name]);
  }

  private renderCentre(): TemplateResult {
    if (this.request) {
      return html`<div class="centre stack">
        <b>Pick a pad for ${this.request.label}</b>
        <button class="link" @click=${() => this.ask(undefined)}>Cancel</button>
      </div>`;
    }
    const { length } = this.differences;
    const verdict =
      length === 0
        ? html`${icon('check')} The firmware follows the plan`
        : `≠ ${length} ${length === 1 ? 'pin differs' : 'pins differ'} from the plan`;
    return html`<div class="centre stack">
      ${this.live ? html`<button class="link" @click=${() => this.show({ tab: 'live' })}>${verdict}</button>` : nothing}${LEGEND}
    </div>`;
  }
}
