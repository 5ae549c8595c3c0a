import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { BoardInput, PartView } from '../../debug-adapter/protocol-views';
import './board-parts.css';
import { displayPicture } from './display-picture';
import { icon, PageElement } from './element';
import { formatPercent } from '../../emulator/core/units';
import './value-slider';

type PartOf<T> = Extract<PartView, { type: T }>;

/** However quick the click, firmware that polls or debounces must see a press. */
const SHORTEST_PRESS_MILLISECONDS = 120;

const DISPLAY_STATES = { on: '', off: 'off', 'no-pump': 'dark: its charge pump is off' };

const nameOf = ({ id, type }: PartView): string => id ?? type;
const isPressKey = ({ key }: KeyboardEvent): boolean => key === ' ' || key === 'Enter';

/** The parts of the board that can be seen or operated. It sends `board-input`. */
@customElement('board-parts')
export class BoardParts extends PageElement {
  @property({ attribute: false }) parts: readonly PartView[] = [];
  private held?: PartOf<'button'>;
  /** Since the last click. */
  private wasHeld = false;
  private pressed = Promise.resolve();

  protected override render(): TemplateResult {
    const render = (parts: readonly PartView[]): TemplateResult[] =>
      parts.map(
        (part) =>
          html`<span class="part part-${part.type}"
            >${this.renderPart(part)}<span class="muted">GPIO${part.pads.join(', ')}</span></span
          >`,
      );
    return html`<section class="row" aria-label="Board">
      <div class="row small-parts">
        <h3>Board</h3>
        ${render(this.parts.filter(({ type }) => type !== 'display'))}
      </div>
      ${render(this.parts.filter(({ type }) => type === 'display'))}
    </section>`;
  }

  private renderPart(part: PartView): TemplateResult {
    switch (part.type) {
      case 'button':
        return this.renderButton(part);
      case 'led': {
        const { brightness, color } = part;
        const state = brightness === 0 ? 'off' : brightness === 1 ? 'on' : formatPercent(brightness);
        // The eye sees a dim LED as brighter than its duty.
        const glow = `--glow:${color === 'green' ? 'limegreen' : color};--share:${Math.sqrt(brightness) * 100}%`;
        return html`<span class="lamp" .style=${glow}></span>${nameOf(part)} <b class="led-state">${state}</b>`;
      }
      case 'ws2812':
        return this.renderStrip(part);
      case 'encoder':
        return html`${this.renderTurn(part, -1)}${nameOf(part)} <b>${part.position}</b>${this.renderTurn(part, 1)}`;
      case 'potentiometer':
        return this.renderPotentiometer(part);
      case 'display':
        return html`${displayPicture(part, nameOf(part))}${nameOf(part)} <b>${DISPLAY_STATES[part.power]}</b>`;
      case 'twai-peer': {
        const { sent, waiting, received, lastReceived } = part;
        return html`${nameOf(part)}
          <b>${sent} sent${waiting > 0 ? `, ${waiting} waiting` : ''}, ${received} received</b>
          ${lastReceived ? html`<span class="mono" title="The last frame received">${lastReceived}</span>` : nothing}`;
      }
    }
  }

  private renderPotentiometer(part: PartOf<'potentiometer'>): TemplateResult {
    const { id, percent } = part;
    const turn = ({ detail }: CustomEvent<number>): unknown =>
      id !== undefined && this.emit<BoardInput>('board-input', { kind: 'potentiometer', id, percent: detail });
    return html`${nameOf(part)}<value-slider
        label=${nameOf(part)}
        title=${id === undefined ? 'Give the potentiometer an "id" in esp32s2.json to turn it' : nothing}
        ?disabled=${id === undefined}
        .value=${percent}
        @value-change=${turn}
      ></value-slider>`;
  }

  private renderButton(button: PartOf<'button'>): TemplateResult {
    const release = (): void => this.hold(undefined);
    return html`<vscode-button
      appearance=${button.isPressed ? 'primary' : 'secondary'}
      aria-pressed=${button.isPressed}
      title="It stays pressed for as long as you hold it"
      @pointerdown=${() => this.hold(button)}
      @pointerup=${release}
      @pointerleave=${release}
      @keydown=${(event: KeyboardEvent) => isPressKey(event) && !event.repeat && this.hold(button)}
      @keyup=${release}
      @focusout=${release}
      @click=${() => this.tapIfAssisted(button)}
      >Press ${nameOf(button)}</vscode-button
    >`;
  }

  /** A screen reader clicks with no pointer or key going down. */
  private tapIfAssisted(button: PartOf<'button'>): void {
    if (!this.wasHeld && !this.held) for (const each of [button, undefined]) this.hold(each);
    this.wasHeld = false;
  }

  private hold(button?: PartOf<'button'>): void {
    const { held } = this;
    this.held = button;
    this.pressed = this.pressed.then(async () => {
      if (held) this.press(held, false);
      if (!button) return;
      this.press(button, true);
      await new Promise((resolve) => setTimeout(resolve, SHORTEST_PRESS_MILLISECONDS));
    });
    this.wasHeld ||= button !== undefined;
  }

  private press({ id, pads: [pad], activeLevel }: PartOf<'button'>, pressed: boolean): void {
    const level = pressed ? activeLevel : 'float';
    this.emit<BoardInput>(
      'board-input',
      id === undefined ? { kind: 'pin', pin: pad, level } : { kind: 'button', id, pressed },
    );
  }

  private renderStrip(strip: PartOf<'ws2812'>): TemplateResult {
    const lamps = strip.colors.map((color, index) => {
      const code = `#${color.toString(16).padStart(6, '0')}`;
      const name = `LED ${index}: ${code}`;
      return html`<span
        class="lamp"
        role="img"
        title=${name}
        aria-label=${name}
        .style=${`--glow:${code};--share:${color ? 100 : 0}%`}
      ></span>`;
    });
    const rest = strip.count - lamps.length;
    return html`${lamps}${rest > 0 ? `and ${rest} more of` : nothing} ${nameOf(strip)}`;
  }

  private renderTurn({ id }: PartOf<'encoder'>, steps: number): TemplateResult {
    const action =
      id === undefined
        ? 'Give the encoder an "id" in esp32s2.json to turn it'
        : `Turn ${id} ${steps > 0 ? 'clockwise' : 'anticlockwise'}`;
    return html`<vscode-button
      appearance="icon"
      title=${action}
      aria-label=${action}
      ?disabled=${id === undefined}
      @click=${() => id !== undefined && this.emit<BoardInput>('board-input', { kind: 'encoder', id, steps })}
      >${icon(steps > 0 ? 'redo' : 'discard')}</vscode-button
    >`;
  }
}
