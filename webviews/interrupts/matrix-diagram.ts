import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { InterruptsView } from '../../debug-adapter/protocol-views';
import { CPU_INTERRUPTS } from '../../emulator/chip/interrupts';
import { toSeconds } from '../../emulator/core/time';
import { icon } from '../common/element';
import { formatSeconds } from '../../emulator/core/units';

type Source = InterruptsView['sources'][number];

export interface Diagram {
  readonly view: InterruptsView;
  /** Those to show. */
  readonly sources: readonly Source[];
  readonly selected?: string;
  readonly showsEveryLine: boolean;
  select(source: string): void;
}

const LEVELS = [...new Set(CPU_INTERRUPTS.map(({ level }) => level))].sort();
const NMI_LEVEL = 7;
const LINE_KINDS = {
  level: 'level-triggered',
  edge: 'edge-triggered',
  nmi: 'non-maskable',
  timer: 'CPU timer',
  software: 'software',
  profiling: 'profiling',
};

const flag = (name: string, isOn: boolean): TemplateResult =>
  html`<span class="flag ${isOn ? 'on' : ''}" role="img" aria-label=${isOn ? name : `not ${name}`}>${name}</span>`;

function sourceBox(source: Source, { selected, select }: Diagram): TemplateResult {
  const { name, raised, taken, worstLatency, blockedAt, isUsed } = source;
  // Live firmware passes through critical sections all the time, which matters only to a request that waits.
  const isBlocked =
    isUsed && blockedAt !== undefined && (blockedAt !== 'Current level' || (source.isRaw && source.isEnabled));
  const flags = html`<span class="flags">${flag('raw', source.isRaw)}${flag('enabled', source.isEnabled)}</span>`;
  const counts = html`Raised <b class="raised">${raised}</b>, taken <b class="taken">${taken}</b>`;
  return html`<div class="branch">
    <button
      class="node source ${isBlocked ? 'is-blocked' : ''}"
      data-source=${name}
      aria-pressed=${name === selected}
      @click=${() => select(name)}
    >
      <span class="node-line">
        <b class="grow">${name}</b>
        ${source.isModelled ? flags : nothing}
      </span>
      <span class="node-line muted">
        <span class="grow">${source.isModelled ? counts : 'Not modelled'}</span>
        ${
          isBlocked
            ? html`<span class="error">${icon('error')} ${blockedAt}</span>`
            : worstLatency === undefined
              ? nothing
              : html`<span title="The longest wait from the request to the vector"
                  >worst latency <b>${formatSeconds(toSeconds(worstLatency), 3)}</b></span
                >`
        }
      </span>
    </button>
  </div>`;
}

const sourceBoxes = (sources: readonly Source[], diagram: Diagram): unknown =>
  repeat(
    sources,
    ({ name }) => name,
    (source) => sourceBox(source, diagram),
  );

function lineGroup(line: number, sources: readonly Source[], diagram: Diagram): TemplateResult {
  const { isEnabled, isPending, isInService } = diagram.view.lines[line];
  const isOnWay = sources.some(({ name }) => name === diagram.selected);
  return html`<div
    class="branch merge ${isOnWay ? 'on-way' : ''} ${sources.length > 0 ? '' : 'is-empty'}"
    role="group"
    aria-label="Line ${line}"
  >
    <div class="branches">${sourceBoxes(sources, diagram)}</div>
    <div class="node line" data-line=${line}>
      <span><b>Line ${line}</b> <span class="muted">${LINE_KINDS[CPU_INTERRUPTS[line].type]}</span></span>
      <span class="flags"
        >${flag('enabled', isEnabled)}${flag('pending', isPending)}${flag('in service', isInService)}</span
      >
    </div>
  </div>`;
}

function levelGroup(level: number, diagram: Diagram): unknown {
  const { view, sources, showsEveryLine, selected } = diagram;
  const lines = CPU_INTERRUPTS.flatMap((facts, line) => {
    const mapped = sources.filter((source) => source.isConnected && source.line === line);
    return facts.level === level && (mapped.length > 0 || showsEveryLine) ? [{ line, mapped }] : [];
  });
  if (lines.length === 0) return nothing;
  const name = level === NMI_LEVEL ? 'NMI' : `Level ${level}`;
  const isMasked = level !== NMI_LEVEL && level <= view.cpuLevel;
  const isOnWay = lines.some(({ mapped }) => mapped.some((source) => source.name === selected));
  return html`<div class="merge level-group ${isOnWay ? 'on-way' : ''}" role="group" aria-label=${name}>
    <div class="branches">
      ${repeat(
        lines,
        ({ line }) => line,
        ({ line, mapped }) => lineGroup(line, mapped, diagram),
      )}
    </div>
    <div class="node level">
      <b>${name}</b><span class=${isMasked ? 'warning' : 'muted'}>${isMasked ? 'masked' : 'open'}</span>
    </div>
  </div>`;
}

/** Sources merge into lines, and lines into levels. In that order no wires cross. */
export function matrixDiagram(diagram: Diagram): TemplateResult {
  const loose = diagram.sources.filter(({ isConnected }) => !isConnected);
  return html`<div class="matrix stack">
    <div class="matrix-heads">
      <h3>Source</h3>
      <h3>CPU line</h3>
      <h3>Level</h3>
    </div>
    ${LEVELS.map((level) => levelGroup(level, diagram))}
    ${
      loose.length > 0
        ? html`<h3>Not mapped to a line</h3>
            <div class="loose">${sourceBoxes(loose, diagram)}</div>`
        : nothing
    }
  </div>`;
}

/** All 32 lines at a glance. */
export function lineStrip({ lines, cpuLevel }: InterruptsView): TemplateResult {
  const cells = lines.map(({ isEnabled, isPending, isInService }, line) => {
    const { type, level } = CPU_INTERRUPTS[line];
    const states = [isEnabled ? 'enabled' : 'disabled', isPending && 'pending', isInService && 'in service'].filter(
      Boolean,
    );
    const text = `Line ${line}: ${type}, level ${level}, ${states.join(', ')}`;
    return html`<span class="flag ${isEnabled ? 'on' : ''}" role="img" title=${text} aria-label=${text}
      >${line}${isInService ? '▶' : isPending ? '•' : ''}</span
    >`;
  });
  return html`<section class="card stack" aria-label="CPU lines">
    <div class="row">
      <h3 class="grow">All 32 lines</h3>
      <span>CPU at level <b class="cpu-level">${cpuLevel}</b></span>
    </div>
    <div class="line-strip">${cells}</div>
    <div class="row legend">${flag('enabled', true)}<span>• pending</span><span>▶ in service</span></div>
  </section>`;
}
