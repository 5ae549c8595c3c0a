import { html, type TemplateResult } from 'lit';
import type { Explanation, Step } from '../../debug-adapter/protocol-views';
import { icon } from './element';
import './gate-path.css';

const LOOKS: Readonly<Record<Step['status'], { icon: string; word: string }>> = {
  open: { icon: 'pass', word: 'Open' },
  note: { icon: 'info', word: 'Note' },
  blocked: { icon: 'error', word: 'Blocked' },
};

/** The gates on the way of an interrupt or a signal, with the first that blocks it marked. */
export function gatePath({ title, verdict, steps }: Explanation): TemplateResult {
  const broken = steps.find(({ status }) => status === 'blocked');
  return html`<section class="gate-path card stack" aria-label=${title}>
    <div>
      <h2>${title}</h2>
      <p class="verdict ${broken ? 'error' : ''}">${verdict}</p>
    </div>
    <ol>
      ${steps.map(
        (step) =>
          html`<li class="is-${step.status} ${step === broken ? 'first-break' : ''}">
            <span class="gate-mark" role="img" aria-label=${LOOKS[step.status].word}
              >${icon(LOOKS[step.status].icon)}</span
            >
            <span><b>${step.gate}</b> <span class="gate-text">${step.text}</span></span>
          </li>`,
      )}
    </ol>
  </section>`;
}
