import { html, LitElement, type TemplateResult } from 'lit';
import './base.css';
import './toolkit';

/**
 * The base of every component. It has no shadow root, so the page's one style sheet and its icons reach it.
 * The content security policy refuses `style` attributes and so lit's `styleMap`: bind `.style=${text}` instead.
 */
export class PageElement extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected emit<Detail>(name: string, detail: Detail): void {
    this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true }));
  }
}

/** A codicon. It is decoration: say the same in words beside it. */
export const icon = (name: string): TemplateResult =>
  html`<span class="codicon codicon-${name}" aria-hidden="true"></span>`;
