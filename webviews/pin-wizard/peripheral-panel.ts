import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { isDirect } from '../../emulator/config/pad-uses';
import { assignSignals } from '../../emulator/config/pin-edits';
import { describeSignal, PIN_GROUPS, type PinGroup } from '../../emulator/config/pin-groups';
import { offerPads, padOfSignal, padProblems, proposePins, withSignals } from '../../emulator/config/pin-proposals';
import { icon } from '../common/element';
import { iconButton, selectField } from '../wizard/fields';
import { offerOptions, padField } from './pad-field';
import type { PinPage, Proposal } from './page-state';

const plannedSignals = ({ config }: PinPage, { signals }: PinGroup): string[] =>
  signals.filter((signal) => padOfSignal(config, signal));

function renderGroups(page: PinPage): TemplateResult {
  const choose = (group: PinGroup): void => {
    const planned = plannedSignals(page, group);
    page.propose({ group, pads: proposePins(page.config, planned.length > 0 ? planned : group.usual), dropped: [] });
  };
  return html`<p>Choose a peripheral to have pins proposed.</p>
    <div class="peripherals">
      ${PIN_GROUPS.map((group) => {
        const { length } = plannedSignals(page, group);
        return html`<button class="peripheral ${length > 0 ? 'is-used' : ''}" @click=${() => choose(group)}>
          ${group.name}${length > 0 ? html`<span class="hint">${length} ${length === 1 ? 'pin' : 'pins'}</span>` : nothing}
        </button>`;
      })}
    </div>`;
}

function renderSignal(page: PinPage, proposal: Proposal, signal: string): TemplateResult {
  const pad = proposal.pads.get(signal);
  const without = new Map(proposal.pads).set(signal, undefined);
  const rest = withSignals(page.config, without);
  const offers = offerPads(rest, signal);
  const noPad = { code: 'no-pad', path: [], message: 'Every pad that can have it is taken. Free one first.' };
  return html`<div class="signal">
    ${padField(page, {
      label: describeSignal(signal),
      value: pad,
      options: [
        ...(pad && !offers.some((offer) => offer.pad === pad) ? [{ value: pad, label: pad.name }] : []),
        ...offerOptions(offers),
      ],
      hint: pad && (isDirect(pad, signal) ? 'Direct, without the matrix' : 'Through the GPIO matrix'),
      problems: pad ? padProblems(rest, pad, signal) : offers.length === 0 ? [noPad] : [],
      onChange: (to) => page.propose({ ...proposal, pads: new Map(proposal.pads).set(signal, to) }),
    })}
    ${iconButton('close', `Leave out ${signal}`, () => page.propose({ ...proposal, pads: without, dropped: [...proposal.dropped, signal] }))}
  </div>`;
}

function renderProposal(page: PinPage, proposal: Proposal): TemplateResult {
  const { group, pads, dropped } = proposal;
  const shown = group.signals.filter((signal) => pads.has(signal) && !dropped.includes(signal));
  const more = group.signals.filter((signal) => !shown.includes(signal));
  const add = (signal?: string): void => {
    if (signal === undefined) return;
    const pad = proposePins(withSignals(page.config, pads), [signal]).get(signal);
    page.propose({ group, pads: new Map(pads).set(signal, pad), dropped: dropped.filter((each) => each !== signal) });
  };
  // The file may have changed since the proposal was made.
  const { pins = {} } = page.config;
  const isTaken = [...pads.values()].some((pad) => pad && pad.name in pins && !pads.has(pins[pad.name].function ?? ''));
  const edits = isTaken ? [] : assignSignals(page.data, page.config, pads);
  return html`<div class="row">
      ${iconButton('arrow-left', 'All peripherals', () => page.propose(undefined))}
      <h2>${group.name}</h2>
    </div>
    ${repeat(
      shown,
      (signal) => signal,
      (signal) => renderSignal(page, proposal, signal),
    )}
    ${more.length > 0 ? selectField<string | undefined>({ label: 'Add a signal', value: undefined, options: more.map((value) => ({ value, label: describeSignal(value) })), onChange: add }) : nothing}
    ${isTaken ? html`<p role="status">${icon('info')} One of these pads has been planned for something else. Choose another.</p>` : nothing}
    <div class="row">
      <vscode-button
        ?disabled=${edits.length === 0}
        @click=${() => edits.length > 0 && page.edit(...edits) && page.propose(undefined)}
        >Use these pins</vscode-button
      >
      <vscode-button appearance="secondary" @click=${() => page.propose(undefined)}>Cancel</vscode-button>
    </div>`;
}

export const renderPeripherals = (page: PinPage): TemplateResult =>
  page.proposal ? renderProposal(page, page.proposal) : renderGroups(page);
