import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import * as z from 'zod';
import {
  MAX_CHANNELS,
  MAX_COLUMNS,
  WAVEFORMS,
  type QueryOf,
  type Status,
  type WaveformsView,
} from '../../debug-adapter/protocol-views';
import { CPU_INTERRUPTS } from '../../emulator/chip/interrupts';
import { PADS } from '../../emulator/chip/pads';
import { fromSeconds, toSeconds, type Ticks } from '../../emulator/core/time';
import { icon } from '../common/element';
import { LivePage } from '../common/live-page';
import { valueOf } from '../common/toolkit';
import { formatHz, formatSeconds } from '../../emulator/core/units';
import { CURSOR_NAMES, ZOOM_STEP, type PlotActions } from './wave-plot';
import './waveforms.css';

const CHANNELS = [...PADS.map(({ name }) => name), ...CPU_INTERRUPTS.map((_, line) => `INT${line}`)];
const SPANS = { min: fromSeconds(50e-9), initial: fromSeconds(5), max: fromSeconds(1e5) };
const PERIODS_IN_VIEW = 5;
const CHOICES = z.object({
  channels: z.array(z.enum(CHANNELS)).max(MAX_CHANNELS).optional(),
  span: z.number().min(SPANS.min).max(SPANS.max),
});

@customElement('waveforms-page')
class WaveformsPage extends LivePage<typeof WAVEFORMS, z.output<typeof CHOICES>> implements PlotActions {
  /** Undefined while the window follows the present. */
  @state() private end?: Ticks;
  @state() private cursors: readonly Ticks[] = [];
  @state() private columns = 1;
  private lastNow = 0;

  constructor() {
    super({
      page: 'waveforms',
      title: 'Waveforms',
      schemas: WAVEFORMS,
      choices: { schema: CHOICES, initial: { span: SPANS.initial } },
      showsBoard: true,
      welcome: {
        icon: 'pulse',
        question: 'What is on the wire?',
        answer:
          'See pads and interrupt lines over simulated time, measure frequency and duty between two cursors, and export a VCD file.',
      },
    });
    const fitColumns = (): void => void (this.columns = Math.min(MAX_COLUMNS, this.clientWidth || this.columns));
    new ResizeObserver(fitColumns).observe(this);
  }

  zoom(factor: number, around?: Ticks): void {
    const { span: before } = this.choices;
    const span = Math.round(Math.min(SPANS.max, Math.max(SPANS.min, before * factor)));
    const end = this.end ?? this.look?.view.to ?? 0;
    const [a, b = a] = this.cursors;
    const pivot = around ?? (a !== undefined ? (a + b) / 2 : this.end === undefined ? undefined : end - before / 2);
    this.choose({ span });
    if (pivot !== undefined) this.panTo(pivot + ((end - pivot) * span) / before);
  }

  panTo(end: Ticks): void {
    this.end = Math.round(Math.min(this.lastNow, Math.max(this.choices.span, end)));
  }

  moveCursor(index: number, time: Ticks): void {
    this.end ??= Math.min(this.lastNow, this.look?.view.to ?? 0);
    this.cursors = Object.assign([...this.cursors], { [index]: time });
  }

  zoomToPeriods({ rhythm }: WaveformsView['traces'][number]): void {
    if (rhythm) this.zoom(fromSeconds(PERIODS_IN_VIEW / rhythm.hz) / this.choices.span);
  }

  removeChannel(channel: string): void {
    this.choose({ channels: this.shown.filter((name) => name !== channel) });
  }

  protected override get query(): QueryOf<typeof WAVEFORMS> {
    const [a, b] = this.cursors;
    return { ...this.choices, end: this.end, columns: this.columns, between: b === undefined ? undefined : [a, b] };
  }

  private get shown(): string[] {
    return this.choices.channels ?? this.look?.view.traces.map(({ name }) => name) ?? [];
  }

  /** Times of an earlier run mean nothing in a new one. */
  protected override willUpdate(): void {
    const now = this.look?.status.now ?? 0;
    if (now < this.lastNow) this.follow();
    this.lastNow = now;
  }

  protected override renderView(view: WaveformsView, status: Status): TemplateResult {
    return html`${this.renderTools(view, status)}
      <p class="readout">${this.renderReadout()}</p>
      ${
        view.traces.length > 0
          ? html`<wave-plot .view=${view} .cursors=${this.cursors} .actions=${this}></wave-plot>`
          : html`<p class="card muted">Nothing to show yet. Add a pad or an interrupt line.</p>`
      }
      <div class="row legend">
        <span>Drag to move through time, and Ctrl+scroll to zoom.</span>
        <span>A dashed line floats. A block has edges too close to draw; under PWM, its solid share is the duty.</span>
      </div>`;
  }

  private follow(): void {
    this.end = undefined;
    this.cursors = [];
  }

  private renderTools({ from, to }: WaveformsView, { now }: Status): TemplateResult {
    const isFollowing = this.end === undefined;
    const tool = (glyph: string, title: string, action: () => void): TemplateResult =>
      html`<vscode-button appearance="icon" title=${title} aria-label=${title} @click=${action}
        >${icon(glyph)}</vscode-button
      >`;
    const fit = (): void => {
      this.follow();
      this.zoom(now / this.choices.span);
    };
    const toggleCursors = (): void => {
      if (this.cursors.length > 0) this.cursors = [];
      else
        [1, 2].forEach((third, index) =>
          this.moveCursor(index, Math.round(from + ((Math.min(to, now) - from) * third) / 3)),
        );
    };
    return html`<div class="row" role="group" aria-label="Waveform tools">
      <vscode-button
        class="follow"
        appearance=${isFollowing ? 'secondary' : 'primary'}
        @click=${() => (isFollowing ? this.panTo(to) : this.follow())}
      >
        ${isFollowing ? 'Freeze' : 'Follow'}
      </vscode-button>
      <span class="zoom">
        ${tool('zoom-out', 'Zoom out', () => this.zoom(ZOOM_STEP))}
        <span class="span" title="The width of the window">${formatSeconds(toSeconds(this.choices.span), 3)}</span>
        ${tool('zoom-in', 'Zoom in', () => this.zoom(1 / ZOOM_STEP))} ${tool('screen-full', 'Show the whole run', fit)}
      </span>
      <vscode-button appearance="secondary" @click=${toggleCursors}
        >${this.cursors.length > 0 ? 'Clear cursors' : 'Set cursors'}</vscode-button
      >
      <span class="grow"></span>
      ${this.renderChannelChoice()}
      <vscode-button
        appearance="secondary"
        title="Save these channels, for the time on screen"
        @click=${() => this.send({ type: 'export', range: { channels: this.shown, from, to } })}
        >Export VCD</vscode-button
      >
    </div>`;
  }

  private renderChannelChoice(): TemplateResult {
    const add = (event: Event): void => {
      const channel = valueOf(event);
      if (channel === '') return;
      (event.currentTarget as HTMLSelectElement).value = '';
      this.choose({
        channels: channel === 'auto' ? undefined : [...new Set([...this.shown, channel])].slice(-MAX_CHANNELS),
      });
    };
    return html`<vscode-dropdown aria-label="Add a channel" position="below" @change=${add}>
      <vscode-option value="">Add a channel…</vscode-option>
      <vscode-option value="auto">Those in use</vscode-option>
      ${CHANNELS.map((name) => html`<vscode-option value=${name}>${name}</vscode-option>`)}
    </vscode-dropdown>`;
  }

  private renderReadout(): unknown {
    const [a, b] = this.cursors;
    if (a === undefined)
      return html`<span class="muted"
        >Frequency and duty are for the whole window. Click a trace twice to measure between two cursors.</span
      >`;
    const gap = toSeconds(Math.abs((b ?? a) - a));
    return html`${this.cursors.map((time, index) => html`<span>${CURSOR_NAMES[index]} <b>${formatSeconds(toSeconds(time), 9)}</b></span>`)}
    ${b === undefined ? html`<span class="muted">Click again to set B.</span>` : html`<span>Δt <b class="gap">${formatSeconds(gap, 6)}</b></span>`}
    ${gap > 0 ? html`<span>1/Δt <b>${formatHz(1 / gap)}</b></span>` : nothing}`;
  }
}

document.body.append(new WaveformsPage());
