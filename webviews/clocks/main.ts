import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import * as z from 'zod';
import { CLOCKS, type ClocksView, type QueryOf } from '../../debug-adapter/protocol-views';
import '../common/clock-diagram';
import { icon } from '../common/element';
import { LivePage } from '../common/live-page';
import { formatHz } from '../../emulator/core/units';
import './clocks.css';

type Block = ClocksView['blocks'][number];

const CHOICES = z.object({ node: z.string().optional() });

const GATES = {
  open: { icon: 'pass', word: 'clocked', why: ({ clock }: Block['gateBits']) => `SYSTEM's ${clock} is set` },
  gated: { icon: 'circle-slash', word: 'clock gated', why: ({ clock }: Block['gateBits']) => `Set ${clock} in SYSTEM` },
  reset: {
    icon: 'debug-restart',
    word: 'held in reset',
    why: ({ reset }: Block['gateBits']) => `Clear ${reset} in SYSTEM`,
  },
};

@customElement('clocks-page')
class ClocksPage extends LivePage<typeof CLOCKS, z.output<typeof CHOICES>> {
  constructor() {
    super({
      page: 'clocks',
      title: 'Clock Tree',
      schemas: CLOCKS,
      choices: { schema: CHOICES, initial: {} },
      welcome: {
        icon: 'watch',
        question: 'How fast does it really run?',
        answer:
          'See the sources, multiplexers, dividers and gates with their live frequencies, down to each peripheral.',
      },
    });
  }

  protected override get query(): QueryOf<typeof CLOCKS> {
    return {};
  }

  protected override renderView({ nodes, blocks }: ClocksView): TemplateResult {
    const selected = nodes.find(({ id }) => id === this.choices.node);
    const byGate = [...blocks].sort((a, b) => Number(a.gate !== 'open') - Number(b.gate !== 'open'));
    return html`<clock-diagram
        .nodes=${nodes}
        .selected=${selected?.id}
        @clock-select=${({ detail }: CustomEvent<string>) => this.choose({ node: detail === selected?.id ? undefined : detail })}
      ></clock-diagram>
      <p class="clock-detail muted" aria-live="polite">
        ${selected ? html`<b>${selected.label}</b>: ${selected.detail}.` : 'Select a box to trace it to its source and to mark the peripherals that it feeds.'}
      </p>
      <h3>Peripherals</h3>
      <div class="blocks">${byGate.map((block) => this.renderBlock(block, nodes))}</div>`;
  }

  private isFedBySelection(id: string | undefined, nodes: ClocksView['nodes']): boolean {
    const node = nodes.find((each) => each.id === id);
    if (!node) return false;
    return id === this.choices.node || this.isFedBySelection(node.selected ?? node.inputs?.[0].from, nodes);
  }

  private renderBlock({ name, gate, gateBits, outputs }: Block, nodes: ClocksView['nodes']): TemplateResult {
    const look = GATES[gate];
    const rows = outputs.map(({ name: output, from, divider, hz, unit }) => {
      const source = nodes.find(({ id }) => id === from)?.label ?? 'no source';
      const value = hz === 0 ? 'stopped' : unit ? `${Math.round(hz)} ${unit}` : formatHz(hz);
      const division = divider === 1 || divider === 0 ? '' : ` ÷ ${Number(divider.toFixed(2))}`;
      return html`<tr
        class="${hz === 0 ? 'muted' : ''} ${hz > 0 && this.isFedBySelection(from, nodes) ? 'is-fed' : ''}"
      >
        <th scope="row">${output}</th>
        <td class="muted">${source}${division}</td>
        <td class="rate">${value}</td>
      </tr>`;
    });
    return html`<section class="block card is-${gate}" data-block=${name} aria-label=${name}>
      <div class="row">
        <b class="grow">${name}</b>
        <span class=${gate === 'open' ? 'gate' : 'muted'} title=${look.why(gateBits)}
          >${icon(look.icon)} ${look.word}</span
        >
      </div>
      ${
        gate === 'open'
          ? html`<table>
              ${rows}
            </table>`
          : html`<p class="muted">${look.why(gateBits)}.</p>`
      }
    </section>`;
  }
}

document.body.append(new ClocksPage());
