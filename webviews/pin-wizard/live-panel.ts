import { html, type TemplateResult } from 'lit';
import { adoptLive, type PinDifference } from '../../emulator/config/pin-differences';
import { icon } from '../common/element';
import type { PinPage } from './page-state';

export function renderDifference(page: PinPage, difference: PinDifference): TemplateResult {
  const { pad, planned, actual } = difference;
  return html`<div class="difference">
    <div class="row">
      <b class="grow">≠ ${pad.name}</b>
      <button
        class="link"
        aria-label="Adopt ${pad.name}"
        @click=${() => page.edit(...adoptLive(page.data, [difference]))}
      >
        Adopt
      </button>
    </div>
    <dl>
      <dt>Plan</dt>
      <dd>${planned}</dd>
      <dt>Firmware</dt>
      <dd>${actual}</dd>
    </dl>
  </div>`;
}

export function renderLive(page: PinPage): TemplateResult {
  const { differences } = page;
  if (differences.length === 0)
    return html`<p role="status">
      <span class="good">${icon('check')}</span> The running firmware has set up its pins as planned.
    </p>`;
  return html`<p>The running firmware has set up these pins differently, or not yet.</p>
    ${differences.map((difference) => renderDifference(page, difference))}
    <vscode-button @click=${() => page.edit(...adoptLive(page.data, differences))}>Adopt all as the plan</vscode-button>
    <p class="hint">Labels and parts are kept.</p>`;
}
