import { html, nothing, type TemplateResult } from 'lit';
import { PADS, padFacts, type PadFacts } from '../../emulator/chip/pads';
import { isDirect, padsFor } from '../../emulator/config/pad-uses';
import { changePin, movePin } from '../../emulator/config/pin-edits';
import { describeSignal, PIN_GROUPS } from '../../emulator/config/pin-groups';
import { offerPads, padProblems } from '../../emulator/config/pin-proposals';
import { PIN_FUNCTIONS, type PinPlan } from '../../emulator/config/pins';
import { icon } from '../common/element';
import { checkField, iconButton, problemLine, selectField, textField, type Field, type Option } from '../wizard/fields';
import { addPartField } from './board-panel';
import { renderDifference } from './live-panel';
import { offerOptions, padField } from './pad-field';
import { partsOn } from './pad-looks';
import type { PinPage } from './page-state';

const PULLS: readonly Option<PinPlan['pull']>[] = [
  { value: undefined, label: 'Not set' },
  { value: 'none', label: 'None' },
  { value: 'up', label: 'Up' },
  { value: 'down', label: 'Down' },
];

const DRIVES: readonly Option<PinPlan['drive']>[] = [
  { value: undefined, label: 'Not set' },
  ...([0, 1, 2, 3] as const).map((value) => ({ value, label: `${5 << value} mA` })),
];

const ownFunctions = (pad: PadFacts): string[] => PIN_FUNCTIONS.filter((name) => isDirect(pad, name));

/** Only what can reach this pad. */
function functionOptions(pad: PadFacts): Option<string | undefined>[] {
  const reaches = (name: string): boolean => padsFor(name).includes(pad);
  const listed = (group: string, names: readonly string[]): Option<string>[] =>
    names.map((value) => ({ value, label: describeSignal(value), group }));
  return [
    { value: undefined, label: 'Not set' },
    ...listed('GPIO', ['input', 'output'].filter(reaches)),
    ...listed('Direct, without the matrix', ownFunctions(pad)),
    ...PIN_GROUPS.flatMap(({ name, signals }) =>
      listed(
        name,
        signals.filter((each) => reaches(each) && !isDirect(pad, each)),
      ),
    ),
  ];
}

function renderSettings(page: PinPage, pad: PadFacts): TemplateResult {
  const plan = page.config.pins?.[pad.name];
  const change = (changes: PinPlan): boolean => page.edit(...changePin(page.data, pad, changes));
  const setting = <Key extends keyof PinPlan>(key: Key, label: string): Field<PinPlan[Key]> => ({
    label,
    value: plan?.[key],
    problems: page.problemsAt('pins', pad.name, key),
    onChange: (value) => change({ [key]: value }),
  });
  const cautions = plan
    ? page.problemsAt('pins', pad.name).filter(({ path }) => path.length === 2)
    : padProblems(page.config, pad, 'input');
  const own = ownFunctions(pad);
  const difference = page.differences.find((each) => each.pad === pad);
  return html`<div class="row">
      <h2 class="grow">${pad.name} ${pad.inputOnly ? html`<span class="hint">input only</span>` : nothing}</h2>
      ${iconButton('trash', `Clear ${pad.name}`, () => page.edit({ path: ['pins', pad.name] }), !plan && page.problemsAt('pins', pad.name).length === 0)}
    </div>
    <div class="stack pad-notes" aria-live="polite">
      ${cautions.map(problemLine)}${difference ? renderDifference(page, difference) : nothing}
    </div>
    ${selectField({
      ...setting('function', 'Function'),
      options: functionOptions(pad),
      hint: own.length > 0 ? `Direct here: ${own.join(', ')}` : undefined,
    })}
    ${textField({
      ...setting('label', 'Label'),
      value: plan?.label ?? '',
      placeholder: 'Such as STATUS_LED',
      onChange: (label) => change({ label: label || undefined }),
    })}
    <div class="pair">
      ${selectField({ ...setting('pull', 'Pull'), options: PULLS })}
      ${selectField({ ...setting('drive', 'Drive strength'), options: DRIVES, disabled: pad.inputOnly && plan?.drive === undefined })}
    </div>
    ${checkField({
      ...setting('openDrain', 'Open drain'),
      value: plan?.openDrain ?? false,
      disabled: pad.inputOnly && !plan?.openDrain,
      onChange: (isOn) => change({ openDrain: isOn || undefined }),
    })}
    ${plan ? moveField(page, pad, plan) : nothing} ${addPartField(page, 'Wire a part here', pad)}
    ${partsOn(page, pad).map(
      ({ index, name, path }) =>
        html`<div>
          <button class="link" @click=${() => page.show({ tab: 'board', part: index })}>
            ${icon('plug')} Wired to ${name}
          </button>
          ${page.problemsAt(...path).map(problemLine)}
        </div>`,
    )}`;
}

function moveField(page: PinPage, pad: PadFacts, plan: PinPlan): TemplateResult {
  const pins = Object.fromEntries(Object.entries(page.config.pins ?? {}).filter(([name]) => name !== pad.name));
  const offers = offerPads({ ...page.config, pins }, plan.function ?? 'input').filter((offer) => offer.pad !== pad);
  return padField(page, {
    label: 'Move to',
    options: offerOptions(offers),
    onChange: (to) => page.edit(...movePin(page.data, pad, to)) && page.show({ pad: to.number }),
  });
}

function renderPlan(page: PinPage): unknown {
  const { pins = {} } = page.config;
  const planned = PADS.filter(({ name }) => name in pins);
  if (planned.length === 0) return nothing;
  return html`<h3>Planned pins</h3>
    <div class="plan">
      ${planned.map(
        ({ name, number }) =>
          html`<button
            class="entry"
            aria-current=${number === page.view.pad}
            @click=${() => page.show({ pad: number })}
          >
            <b>${name}</b><span>${pins[name].function}</span><span class="muted">${pins[name].label}</span>
          </button>`,
      )}
    </div>`;
}

export function renderPad(page: PinPage): TemplateResult {
  const pad = padFacts(page.view.pad ?? -1);
  const invitation = html`<p>
    Pick a pad on the drawing to give it a function, or
    <button class="link" @click=${() => page.show({ tab: 'peripherals' })}>choose a peripheral</button> to have pins
    proposed.
  </p>`;
  return html`${pad ? renderSettings(page, pad) : invitation}${renderPlan(page)}`;
}
