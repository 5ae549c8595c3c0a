import { html, nothing, svg, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import './clock-diagram.css';
import { BOX_WIDTH, layOutClocks, type ClockNode, type PlacedNode } from './clock-layout';
import { icon, PageElement } from './element';
import { formatHz } from '../../emulator/core/units';

export type { ClockNode };

/** The detail of `clock-input`: the user chose this input of this multiplexer. */
export interface ClockInputChoice {
  readonly mux: string;
  readonly input: string;
}

/** Sources, multiplexers and dividers with their wires. A click on a box sends `clock-select` with its id. */
@customElement('clock-diagram')
export class ClockDiagram extends PageElement {
  @property({ attribute: false }) nodes: readonly ClockNode[] = [];
  /** The way from the source to this node stands out. */
  @property({ attribute: false }) selected?: string;
  /** The multiplexers whose inputs the user can choose. */
  @property({ attribute: false }) editable: readonly string[] = [];

  protected override render(): TemplateResult {
    const { boxes, wires } = layOutClocks(this.nodes);
    const width = Math.max(0, ...boxes.map(({ column }) => column)) * 100 + BOX_WIDTH;
    const height = Math.max(0, ...boxes.map((box) => box.top + box.height));
    const way = this.wayTo(this.selected);
    const drawn = wires.map(({ path, from, to, isLive }) => {
      const isOnWay = way.includes(to) && way[way.indexOf(to) + 1] === from;
      return { path, rank: isOnWay ? 2 : Number(isLive) };
    });
    return html`<div class="clocks" role="group" aria-label="Clock diagram" .style=${`--height:${height}px`}>
      <svg viewBox="0 0 ${width} ${height}" preserveAspectRatio="none" aria-hidden="true">
        ${drawn
          .sort((a, b) => a.rank - b.rank)
          .map(({ path, rank }) => svg`<path class=${['idle', 'live', 'on-way'][rank]} d=${path} />`)}
      </svg>
      ${boxes.map((box) => this.renderBox(box, width, way.includes(box.node.id)))}
    </div>`;
  }

  private find(id?: string): ClockNode | undefined {
    return this.nodes.find((node) => node.id === id);
  }

  /** From this node back to its source. */
  private wayTo(id?: string): string[] {
    const node = this.find(id);
    return node ? [node.id, ...this.wayTo(node.selected ?? node.inputs?.[0]?.from)] : [];
  }

  private renderBox({ node, column, top, height }: PlacedNode, width: number, isOnWay: boolean): TemplateResult {
    const { id, kind, label, hz, detail, problem, inputs = [] } = node;
    const place = `--left:${(column * 100 * 100) / width}%;--width:${(BOX_WIDTH * 100) / width}%;--top:${top}px;--box:${height}px`;
    const value = hz > 0 ? formatHz(hz) : 'off';
    const feeder = kind === 'mux' ? undefined : this.find(inputs[0]?.from)?.label;
    const flags = `${hz > 0 ? '' : 'is-off'} ${isOnWay ? 'on-way' : ''} ${problem ? 'has-problem' : ''}`;
    return html`<div class="clock-box ${kind} ${flags}" data-clock=${id} .style=${place}>
      <button
        title=${[label, detail, problem].filter(Boolean).join('\n')}
        aria-label=${[label, value, feeder && `from ${feeder}`, detail, problem].filter(Boolean).join(', ')}
        aria-pressed=${id === this.selected}
        @click=${() => this.emit('clock-select', id)}
      >
        <span class="clock-label">${problem ? icon('error') : nothing} ${label}</span>
        ${kind === 'mux' ? nothing : html`<span class="clock-value">${value}</span>`}
        ${feeder ? html`<span class="clock-feeder">from ${feeder}</span>` : nothing}
      </button>
      ${kind === 'mux' ? inputs.map(({ from, label }) => this.renderInput(node, from, label)) : nothing}
    </div>`;
  }

  private renderInput(mux: ClockNode, from: string, label = this.find(from)?.label): TemplateResult {
    const isSelected = mux.selected === from;
    return html`<button
      class="clock-input"
      aria-pressed=${isSelected}
      ?disabled=${!this.editable.includes(mux.id)}
      @click=${() => this.emit<ClockInputChoice>('clock-input', { mux: mux.id, input: from })}
    >
      ${icon(isSelected ? 'circle-filled' : 'circle')}${label}
    </button>`;
  }
}
