import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { CpuSource } from '../../emulator/chip/clock-rules';
import { range } from '../../emulator/chip/pads';
import * as edits from '../../emulator/config/clock-edits';
import type { FastSource, SlowSource } from '../../emulator/config/clock-plan';
import { MAX_DIVIDERS } from '../../emulator/config/clocks';
import type { ConfigEdit } from '../../emulator/config/edit';
import { formatHz } from '../../emulator/core/units';
import { iconButton, problemLine, selectField, textField, typedValue } from '../wizard/fields';
import { CPU_INPUTS, FAST_INPUTS, sectionOf, SLOW_INPUTS, sourceOptions, type Section } from './clock-nodes';
import type { ClockPage } from './page-state';

/** Every legal divider, with the frequency that it gives. */
function dividerField(
  page: ClockPage,
  label: string,
  { hz, divider, max }: { hz: number; divider: number; max: number },
  change: (divider: number) => ConfigEdit[],
): TemplateResult {
  const options = range(1, max).map((value) => ({ value, label: `${formatHz((hz * divider) / value)} (÷ ${value})` }));
  return selectField({ label, value: divider, options, onChange: (value) => page.edit(...change(value)) });
}

function cpuFields(page: ClockPage): TemplateResult {
  const { plan, clocks } = page;
  const { cpuSource: source, cpuDivider: divider, hz } = clocks;
  const sourceField = selectField<CpuSource>({
    label: 'CPU source',
    value: source,
    options: sourceOptions(CPU_INPUTS),
    onChange: (chosen) => page.edit(...edits.setCpu(plan, chosen)),
  });
  if (source === 'xtal' || source === 'rtc8m') {
    const present = { hz: hz.cpu, divider, max: MAX_DIVIDERS.cpu };
    return html`${sourceField}${dividerField(page, 'CPU frequency', present, (chosen) => edits.setCpuDivider(source, chosen))}`;
  }
  const dividerFor = (mhz: number): number => Math.round((hz.cpu * divider) / (mhz * 1e6));
  const options = edits
    .cpuChoicesMhz(plan, source)
    .map((value) => ({ value, label: `${formatHz(value * 1e6)} (÷ ${dividerFor(value)})` }));
  return html`${sourceField}${selectField({
    label: 'CPU frequency',
    value: options.find(({ value }) => dividerFor(value) === divider)?.value,
    options,
    onChange: (mhz) => page.edit(...edits.setCpu(plan, source, mhz)),
  })}`;
}

function pllField(page: ClockPage): TemplateResult {
  const { plan } = page;
  const options = ([480, 320] as const).map((value) => ({ value, label: `${value} MHz` }));
  return selectField({
    label: 'PLL',
    value: plan.pll?.mhz ?? 480,
    options,
    onChange: (mhz) => page.edit(...edits.setPll(plan, mhz)),
  });
}

function apllField(page: ClockPage): unknown {
  const { plan, clocks } = page;
  const change = (text: string): boolean => {
    const mhz = typedValue(text);
    if (mhz === undefined) return page.edit(...edits.clearClock('apll'));
    return page.edit(
      ...(typeof mhz === 'number' ? edits.setApll(plan, mhz) : [{ path: ['clocks', 'apll', 'mhz'], value: mhz }]),
    );
  };
  const placeholder = clocks.apll ? String(clocks.apll.hz / 1e6) : 'Off';
  return keyed(
    plan.cpu?.source,
    textField({ label: 'Audio PLL (MHz)', value: String(plan.apll?.mhz ?? ''), placeholder, onChange: change }),
  );
}

function rtcFields(page: ClockPage, clock: 'slow' | 'fast'): TemplateResult {
  const { clocks } = page;
  const [source, divider] = [clocks[`${clock}Source`], clocks[`${clock}Divider`]];
  const present = { hz: clocks.hz[clock], divider, max: MAX_DIVIDERS[clock] };
  const label = `RTC ${clock} frequency`;
  return html`${selectField<SlowSource | FastSource>({
    label: `RTC ${clock} source`,
    value: source,
    options: clock === 'slow' ? sourceOptions(SLOW_INPUTS) : sourceOptions(FAST_INPUTS),
    onChange: (chosen) => page.edit(...edits.setRtcClock(clock, chosen)),
  })}${source === 'rc' || source === 'rtc8m' ? dividerField(page, label, present, (chosen) => edits.setRtcClock(clock, source, chosen)) : nothing}`;
}

function renderSection(
  page: ClockPage,
  section: Section,
  title: string,
  fields: unknown,
  hint?: string,
): TemplateResult {
  const isPlanned = page.plan[section] !== undefined;
  const problems = page.problemsAt('clocks', section);
  return html`<div
    class="clock-setting ${sectionOf(page.view.node) === section ? 'is-selected' : ''}"
    data-section=${section}
  >
    <div class="clock-fields">
      ${fields}${hint ? html`<p class="hint">${hint}</p>` : nothing}
      <div class="field-problems" aria-live="polite">${problems.map(problemLine)}</div>
    </div>
    ${iconButton('trash', `Remove ${title} from the plan`, () => page.edit(...edits.clearClock(section)), !isPlanned && problems.length === 0)}
  </div>`;
}

export function renderSettings(page: ClockPage): TemplateResult {
  const { plan, clocks } = page;
  const refTick = { hz: clocks.hz.refTick, divider: clocks.refTickDivider, max: MAX_DIVIDERS.refTick };
  const cpuHint = !plan.cpu
    ? 'Not planned yet: this is how the chip leaves reset.'
    : clocks.cpuSource === 'pll'
      ? undefined
      : 'Wi-Fi works only from the PLL.';
  return html`<section class="clock-settings card" aria-label="Clock settings">
    ${renderSection(page, 'cpu', 'the CPU clock', cpuFields(page), cpuHint)}
    ${renderSection(page, 'pll', 'the PLL', pllField(page))}
    ${renderSection(page, 'apll', 'the audio PLL', apllField(page))}
    ${renderSection(page, 'refTick', 'REF_TICK', dividerField(page, 'REF_TICK', refTick, edits.setRefTick))}
    ${renderSection(page, 'fast', 'the RTC fast clock', rtcFields(page, 'fast'))}
    ${renderSection(page, 'slow', 'the RTC slow clock', rtcFields(page, 'slow'))}
  </section>`;
}
