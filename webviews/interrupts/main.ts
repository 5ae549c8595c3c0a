import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import * as z from 'zod';
import { INTERRUPTS, type InterruptsView, type QueryOf } from '../../debug-adapter/protocol-views';
import { toSeconds } from '../../emulator/core/time';
import { gatePath } from '../common/gate-path';
import { LivePage } from '../common/live-page';
import { isChecked, valueOf } from '../common/toolkit';
import { formatSeconds } from '../../emulator/core/units';
import './interrupts.css';
import { lineStrip, matrixDiagram } from './matrix-diagram';

const CHOICES = z.object({ source: z.string().optional(), showsUnused: z.boolean(), filter: z.string() });

@customElement('interrupts-page')
class InterruptsPage extends LivePage<typeof INTERRUPTS, z.output<typeof CHOICES>> {
  constructor() {
    super({
      page: 'interrupts',
      title: 'Interrupt Matrix',
      schemas: INTERRUPTS,
      choices: { schema: CHOICES, initial: { showsUnused: false, filter: '' } },
      showsBoard: true,
      welcome: {
        icon: 'zap',
        question: 'Why did my interrupt not fire?',
        answer:
          'Follow each source through the matrix to a CPU line and its level, with counts, latency and the gate that blocks it.',
      },
    });
  }

  protected override get query(): QueryOf<typeof INTERRUPTS> {
    return { source: this.choices.source };
  }

  protected override renderView(view: InterruptsView): TemplateResult {
    const { source: selected, showsUnused, filter } = this.choices;
    const wanted = filter.trim().toUpperCase();
    const sources = view.sources.filter(({ name, isUsed }) =>
      wanted ? name.includes(wanted) : isUsed || showsUnused || name === selected,
    );
    const unused = view.sources.filter(({ isUsed }) => !isUsed).length;
    const select = (source: string): void => {
      this.choose({ source });
      this.querySelector('aside')?.scrollIntoView({ block: 'nearest' });
    };
    return html`<div class="split">
      <div class="stack">
        <div class="row">
          <vscode-text-field
            placeholder="Find a source"
            aria-label="Find a source"
            .value=${filter}
            @input=${(event: Event) => this.choose({ filter: valueOf(event) })}
          ></vscode-text-field>
          <vscode-checkbox
            .checked=${showsUnused}
            @change=${(event: Event) => this.choose({ showsUnused: isChecked(event) })}
          >
            Show ${unused} unused sources
          </vscode-checkbox>
        </div>
        ${
          sources.length > 0
            ? matrixDiagram({ view, sources, selected, showsEveryLine: showsUnused && !wanted, select })
            : html`<p class="muted">
                ${wanted ? 'No source has that name.' : 'The firmware has not set up an interrupt yet.'}
              </p>`
        }
        ${view.since > 0 ? html`<p class="legend">Counted from ${formatSeconds(toSeconds(view.since))} on.</p>` : nothing}
      </div>
      <aside class="stack">
        ${view.selected ? gatePath(view.selected) : html`<p class="card muted">Select a source to see each gate on its way to the handler.</p>`}
        ${lineStrip(view)}
      </aside>
    </div>`;
  }
}

document.body.append(new InterruptsPage());
