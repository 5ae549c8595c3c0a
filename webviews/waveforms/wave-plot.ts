import { html, nothing, svg, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import type { WaveformsView } from '../../debug-adapter/protocol-views';
import { toSeconds, type Ticks } from '../../emulator/core/time';
import { icon, PageElement } from '../common/element';
import { formatHz, formatPercent, formatSeconds } from '../../emulator/core/units';
import { rulerMarks, snap, TRACE_HEIGHT, tracePaths } from './geometry';

type Trace = WaveformsView['traces'][number];

export const CURSOR_NAMES = ['A', 'B'];
export const ZOOM_STEP = 2;
const SNAP_PIXELS = 8;
const DRAG_PIXELS = 4;
const PIXELS_PER_MARK = 90;
/** Of the window, for each press of an arrow key. */
const PAN_SHARE = 0.1;

/** What the user asks of the window. The page decides. */
export interface PlotActions {
  zoom(factor: number, around?: Ticks): void;
  panTo(end: Ticks): void;
  moveCursor(index: number, time: Ticks): void;
  zoomToPeriods(trace: Trace): void;
  removeChannel(channel: string): void;
}

/** The ruler, the traces and the cursors. */
@customElement('wave-plot')
export class WavePlot extends PageElement {
  @property({ attribute: false }) view!: WaveformsView;
  @property({ attribute: false }) cursors: readonly Ticks[] = [];
  @property({ attribute: false }) actions!: PlotActions;
  /** A press that is a click until it has moved. `cursor` is set if it began on a cursor's handle. */
  private drag?: {
    readonly x: number;
    readonly end: Ticks;
    readonly cursor?: number;
    readonly trace?: Trace;
    hasMoved: boolean;
  };

  private get span(): Ticks {
    return this.view.to - this.view.from;
  }

  private get ticksPerPixel(): number {
    return this.span / Math.max(1, this.clientWidth);
  }

  protected override render(): TemplateResult {
    const { from, to, traces } = this.view;
    const { step, times } = rulerMarks(from, to, this.clientWidth / PIXELS_PER_MARK);
    return html`<div
      class="plot"
      tabindex="0"
      role="group"
      aria-label="Waveforms. Plus and minus zoom, and the arrow keys move through time."
      @pointerdown=${this.startDrag}
      @pointermove=${this.continueDrag}
      @pointerup=${this.endDrag}
      @wheel=${{ handleEvent: (event: WheelEvent) => this.onWheel(event), passive: false }}
      @keydown=${this.onKey}
    >
      <div class="ruler" aria-hidden="true">${this.renderMarks(times, step)}</div>
      ${repeat(
        traces,
        ({ name }) => name,
        (trace) => this.renderTrace(trace, times),
      )}
      ${this.cursors.map((time, index) => this.renderCursor(time, index))}
    </div>`;
  }

  private percent(time: Ticks): number {
    return ((time - this.view.from) / this.span) * 100;
  }

  /** Far into a run, the first mark gives the time and the others count on from it. */
  private renderMarks(times: readonly Ticks[], step: Ticks): unknown {
    const isRelative = this.view.to / step > 1000;
    const room = 100 - 5000 / Math.max(1, this.clientWidth);
    return times.map((time, index) => {
      const text =
        isRelative && index > 0 ? `+${formatSeconds(toSeconds(index * step))}` : formatSeconds(toSeconds(time), 10);
      return html`<span .style=${`left:${this.percent(time)}%`}>${this.percent(time) < room ? text : nothing}</span>`;
    });
  }

  private renderTrace(trace: Trace, marks: readonly Ticks[]): TemplateResult {
    const { name, label, columns, rhythm } = trace;
    const grid = marks.map((time) => `M${(this.percent(time) * columns.length) / 100} 0V${TRACE_HEIGHT}`).join('');
    const paths = Object.entries({ grid, ...tracePaths(columns) });
    const measured = rhythm && `${formatHz(rhythm.hz)}, ${formatPercent(rhythm.duty)} high`;
    const button = (glyph: string, title: string, action: () => void, isDisabled = false): TemplateResult =>
      html`<vscode-button appearance="icon" title=${title} aria-label=${title} ?disabled=${isDisabled} @click=${action}
        >${icon(glyph)}</vscode-button
      >`;
    return html`<div class="trace" data-channel=${name}>
      <div class="trace-head">
        <b>${name}</b><span class="trace-label muted" title=${label}>${label}</span><span class="grow"></span>
        <span class="rhythm">${measured}</span>
        ${button('zoom-in', `Zoom to a few periods of ${name}`, () => this.actions.zoomToPeriods(trace), !rhythm)}
        ${button('close', `Remove ${name}`, () => this.actions.removeChannel(name))}
      </div>
      <svg
        viewBox="0 0 ${columns.length} ${TRACE_HEIGHT}"
        preserveAspectRatio="none"
        role="img"
        aria-label="${name}: ${measured ?? 'no whole period'}"
      >
        ${paths.map(([kind, path]) => svg`<path class=${kind} d=${path} />`)}
      </svg>
    </div>`;
  }

  private renderCursor(time: Ticks, index: number): TemplateResult {
    const percent = this.percent(time);
    return html`<div
      class="cursor ${percent < 0 || percent > 100 ? 'is-outside' : ''}"
      .style=${`left:${Math.min(100, Math.max(0, percent))}%`}
    >
      <div
        class="handle"
        data-cursor=${index}
        role="slider"
        tabindex="0"
        title="Drag it. The arrow keys go from edge to edge, and with Shift by a pixel."
        aria-label="Cursor ${CURSOR_NAMES[index]}"
        aria-valuemin=${this.view.from}
        aria-valuemax=${this.view.to}
        aria-valuenow=${time}
        aria-valuetext=${formatSeconds(toSeconds(time), 9)}
        @keydown=${(event: KeyboardEvent) => this.onCursorKey(event, index)}
      >
        ${CURSOR_NAMES[index]}
      </div>
    </div>`;
  }

  private timeAt({ clientX }: MouseEvent): Ticks {
    const offset = (clientX - this.getBoundingClientRect().left) * this.ticksPerPixel;
    return this.view.from + Math.min(this.span, Math.max(0, offset));
  }

  private edgesOf(trace?: Trace): Ticks[] {
    return (trace ? [trace] : this.view.traces).flatMap(({ edges }) => edges);
  }

  private startDrag(event: PointerEvent): void {
    const target = event.target as HTMLElement;
    if (event.button !== 0 || target.closest('vscode-button')) return;
    const channel = target.closest<HTMLElement>('.trace')?.dataset.channel;
    const trace = this.view.traces.find(({ name }) => name === channel);
    const cursor = target.dataset.cursor === undefined ? undefined : Number(target.dataset.cursor);
    this.drag = { x: event.clientX, end: this.view.to, cursor, trace, hasMoved: false };
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  }

  private continueDrag(event: PointerEvent): void {
    const { drag } = this;
    if (!drag) return;
    drag.hasMoved ||= Math.abs(event.clientX - drag.x) > DRAG_PIXELS;
    if (!drag.hasMoved) return;
    if (drag.cursor === undefined) this.actions.panTo(drag.end - (event.clientX - drag.x) * this.ticksPerPixel);
    else this.placeCursor(drag.cursor, event);
  }

  /** Clicks set A, then B, and then move the nearer one. */
  private endDrag(event: PointerEvent): void {
    const { drag, cursors } = this;
    this.drag = undefined;
    if (!drag || drag.hasMoved || drag.cursor !== undefined) return;
    const [toA, toB] = cursors.map((time) => Math.abs(time - this.timeAt(event)));
    this.placeCursor(cursors.length < CURSOR_NAMES.length ? cursors.length : Number(toB < toA), event, drag.trace);
  }

  private placeCursor(index: number, event: MouseEvent, trace?: Trace): void {
    this.actions.moveCursor(index, snap(this.timeAt(event), this.edgesOf(trace), SNAP_PIXELS * this.ticksPerPixel));
  }

  private onWheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.actions.zoom(ZOOM_STEP ** (event.deltaY / 200), this.timeAt(event));
  }

  private onKey(event: KeyboardEvent): void {
    const { actions, view, span } = this;
    const zoomIn = (): void => actions.zoom(1 / ZOOM_STEP);
    const action = {
      '+': zoomIn,
      '=': zoomIn,
      '-': () => actions.zoom(ZOOM_STEP),
      ArrowLeft: () => actions.panTo(view.to - span * PAN_SHARE),
      ArrowRight: () => actions.panTo(view.to + span * PAN_SHARE),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  private onCursorKey(event: KeyboardEvent, index: number): void {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    event.stopPropagation();
    const time = this.cursors[index];
    const ahead = event.shiftKey ? [] : this.edgesOf().filter((edge) => (edge - time) * direction > 0);
    const next = ahead.length > 0 ? snap(time, ahead, Infinity) : time + direction * Math.ceil(this.ticksPerPixel);
    this.actions.moveCursor(index, Math.min(this.view.to, Math.max(this.view.from, next)));
  }
}
