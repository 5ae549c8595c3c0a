import { html } from 'lit';
import { PADS, type PadFacts } from '../../emulator/chip/pads';
import { isError } from '../../emulator/config/diagnostics';
import { terminalsOf } from '../../emulator/config/part-fields';
import { PARTS_PATH } from '../../emulator/config/pin-edits';
import { padProblems } from '../../emulator/config/pin-proposals';
import type { PadLook } from '../common/chip-package';
import type { PinPage } from './page-state';

const BADGES = { part: '◆', warning: '!', error: '✕', differs: '≠' };

export const LEGEND = html`<ul class="legend">
  <li><span class="swatch is-used"></span>Planned</li>
  <li><span class="swatch is-reserved"></span><i>Taken by the board</i></li>
  <li><span class="swatch">${BADGES.part}</span>A part is wired</li>
  <li><span class="swatch warning">${BADGES.warning}</span>Warning</li>
  <li><span class="swatch error">${BADGES.error}</span>Error</li>
</ul>`;

/** A word for what a free pad usually serves, by the code of the problem that using it would raise. */
const USUAL_USES: Readonly<Record<string, string>> = {
  'flash-pin': 'flash',
  'psram-pin': 'PSRAM',
  'strap-pin': 'strap',
  'usb-pin': 'USB',
  'jtag-pin': 'JTAG',
  'console-pin': 'console',
  'crystal-pin': '32 kHz',
};

export interface WiredPart {
  readonly index: number;
  readonly name: string;
  /** Of the part's terminal, in the file. */
  readonly path: readonly (string | number)[];
}

export function partsOn({ parts }: PinPage, pad: PadFacts): WiredPart[] {
  return parts.flatMap((part, index) => {
    const terminal = part && terminalsOf(part).find((each) => each.pad === pad.number);
    return terminal ? { index, name: part.id ?? part.type, path: [...PARTS_PATH, index, ...terminal.path] } : [];
  });
}

function plannedLook(page: PinPage, pad: PadFacts): PadLook {
  const plan = page.config.pins?.[pad.name];
  const parts = partsOn(page, pad);
  const problems = [['pins', pad.name], ...parts.map(({ path }) => path)].flatMap((path) => page.problemsAt(...path));
  const difference = page.differences.find((each) => each.pad === pad);
  if (!plan && parts.length === 0 && problems.length === 0 && !difference) {
    const [caution] = padProblems(page.config, pad, 'input');
    const state = caution && isError(caution) ? 'reserved' : 'free';
    return { state, label: USUAL_USES[caution?.code], description: caution?.message ?? 'free' };
  }
  const severity = problems.some(isError) ? 'error' : problems.length > 0 ? 'warning' : undefined;
  const notes = [
    plan?.label && plan.function,
    ...parts.map(({ name }) => `wired to ${name}`),
    ...problems.map(({ message }) => message),
    difference && `the firmware has ${difference.actual}`,
  ];
  const mark = difference ? 'differs' : (severity ?? (parts.length > 0 ? 'part' : undefined));
  return {
    label: plan ? plan.label || plan.function : (difference?.changes.function ?? parts.at(0)?.name),
    badge: mark && BADGES[mark],
    state: severity ?? (difference ? 'warning' : plan ? 'used' : 'free'),
    description: notes.filter(Boolean).join(', '),
  };
}

export function padLooks(page: PinPage): Record<number, PadLook> {
  const { request, proposal, tab } = page;
  const lookOf = (pad: PadFacts): PadLook => {
    const signal = tab === 'peripherals' && [...(proposal?.pads ?? [])].find(([, each]) => each === pad)?.[0];
    const isNew = signal && page.config.pins?.[pad.name]?.function !== signal;
    const look: PadLook = isNew
      ? { label: signal, state: 'candidate', description: 'proposed' }
      : plannedLook(page, pad);
    if (!request || look.state === 'reserved') return look;
    return { ...look, state: request.pads.includes(pad) ? 'candidate' : 'dimmed' };
  };
  return Object.fromEntries(PADS.map((pad) => [pad.number, lookOf(pad)]));
}
