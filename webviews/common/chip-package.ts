import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { PACKAGE_PINS, PINS_PER_SIDE, type PackagePin } from '../../emulator/chip/package-pins';
import './chip-package.css';
import { PageElement } from './element';

/** `candidate` invites a choice, and `dimmed` is out of the question. Each state has an outline or a weight of its own. */
export type PadState = 'free' | 'used' | 'active' | 'candidate' | 'dimmed' | 'reserved' | 'warning' | 'error';

export interface PadLook {
  /** Beside the pad: its function, or the user's name for it. */
  readonly label?: string;
  /** Up to three characters inside the pad. */
  readonly badge?: string;
  readonly state?: PadState;
  /** For the tooltip and screen readers: what the badge and the state mean. */
  readonly description?: string;
}

const SIDES = ['left', 'bottom', 'right', 'top'] as const;
const DIRECTIONS: Readonly<Record<string, readonly [x: number, y: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const FIRST_PAD = 0;

/** Grid lines around the square body, and in the two columns that a narrow page gets. */
function placeOf(index: number): string {
  const along = index % PINS_PER_SIDE;
  const [forward, backward, far] = [along + 2, PINS_PER_SIDE + 1 - along, PINS_PER_SIDE + 2];
  const area = [`${forward}/1`, `${far}/${forward}`, `${backward}/${far}`, `1/${backward}`];
  const { length } = PACKAGE_PINS;
  const narrow = index < length / 2 ? `${index + 1}/1` : `${length - index}/3`;
  return `--area:${area[Math.floor(index / PINS_PER_SIDE)]};--narrow-area:${narrow}`;
}

function centreOf(pin: Element): { x: number; y: number } {
  const { x, y, width, height } = pin.querySelector('.lead')!.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}

/** The QFN56 from above. It sends `pad-select` with the GPIO number, on a click, Enter or Space; arrows move the focus. */
@customElement('chip-package')
export class ChipPackage extends PageElement {
  /** By GPIO number. */
  @property({ attribute: false }) pads: Readonly<Record<number, PadLook | undefined>> = {};
  @property({ attribute: false }) selected?: number;
  /** Drawn on the body, under the chip's name. */
  @property({ attribute: false }) centre: unknown = nothing;

  protected override render(): TemplateResult {
    return html`<div class="package" role="group" aria-label="Pins of the ESP32-S2" @keydown=${this.moveFocus}>
      <div class="package-body">
        <div class="package-name">ESP32-S2</div>
        <div class="package-centre">${this.centre}</div>
      </div>
      ${PACKAGE_PINS.map((pin, index) => this.renderPin(pin, index))}
    </div>`;
  }

  private renderPin({ pin, name, pad }: PackagePin, index: number): TemplateResult {
    const side = SIDES[Math.floor(index / PINS_PER_SIDE)];
    const number = html`<span class="pin-number" aria-hidden="true">${pin}</span>`;
    if (pad === undefined) {
      return html`<div class="pin fixed ${side}" .style=${placeOf(index)} title="Pin ${pin}: ${name}">
        ${number}<span class="lead">${name}</span>
      </div>`;
    }
    const { label, badge, state = 'free', description } = this.pads[pad] ?? {};
    const summary = [name, label, description, `pin ${pin}`].filter(Boolean).join(', ');
    return html`<button
      class="pin ${side} is-${state}"
      .style=${placeOf(index)}
      data-pad=${pad}
      title=${summary}
      aria-label=${summary}
      aria-pressed=${pad === this.selected}
      tabindex=${pad === (this.selected ?? FIRST_PAD) ? 0 : -1}
      @click=${() => this.emit('pad-select', pad)}
    >
      ${number}<span class="lead">${name}<span class="pin-badge">${badge}</span></span>
      <span class="pin-label">${label}</span>
    </button>`;
  }

  /** To the nearest pad that lies in the arrow's direction, which works in either layout. */
  private moveFocus(event: KeyboardEvent): void {
    const direction = DIRECTIONS[event.key];
    const current = (event.target as Element).closest('.pin');
    if (!direction || !current) return;
    event.preventDefault();
    const from = centreOf(current);
    const candidates = [...this.querySelectorAll<HTMLElement>('button.pin')].flatMap((pin) => {
      const { x, y } = centreOf(pin);
      const ahead = (x - from.x) * direction[0] + (y - from.y) * direction[1];
      return ahead > 1 ? [{ pin, distance: Math.hypot(x - from.x, y - from.y) }] : [];
    });
    candidates.sort((a, b) => a.distance - b.distance)[0]?.pin.focus();
  }
}
