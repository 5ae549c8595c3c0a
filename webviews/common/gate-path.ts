import { html, type TemplateResult } from 'lit';
import type { Explanation, Step } from '../../debug-adapter/protocol-views';
import { icon } from './element';
import './gate-path.css';

const LOOKS: Readonly<Record<Step['status'], { icon: string; word: string }>> = {
  open: { icon: 'pass', word: 'Open' },
  note: { icon: 'info', word: 'Note' },
  blocked: { icon: 'error', word: 'Blocked' },
};

function gate(step: Step, isFirstBreak: boolean): TemplateResult {
  const look = LOOKS[step.status];
  return html`<li class="is-${step.status} ${isFirstBreak ? 'first-break' : ''}">
    <span class="gate-mark" role="img" aria-label=${look.word}>${icon(look.icon)}</span>
    <span><b>${step.gate}:</b> <span class="gate-text">${step.text}</span></span>
  </li>`;
}

/** The gates on the way of an interrupt or a signal, with the first that blocks it marked. An unused way folds up. */
export function gatePath({ title, verdict, steps, isUnused }: Explanation): TemplateResult {
  const broken = steps.find(({ status }) => status === 'blocked');
  const gates = html`<ol>
    ${steps.map((step) => gate(step, step === broken))}
  </ol>`;
  if (isUnused)
    return html`<details class="gate-path card">
      <summary class="muted">${title} (not in use)</summary>
      ${gates}
    </details>`;
  return html`<section class="gate-path card stack" aria-label=${title}>
    <div>
      <h2>${title}</h2>
      <p class="verdict ${broken ? 'error' : ''}">${verdict}</p>
    </div>
    ${gates}
  </section>`;
}
