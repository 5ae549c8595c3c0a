import { html, type TemplateResult } from 'lit';
import type { PadFacts } from '../../emulator/chip/pads';
import type { PadOffer } from '../../emulator/config/pin-proposals';
import { iconButton, selectField, type Field, type Option } from '../wizard/fields';
import type { PinPage } from './page-state';

export function offerOptions(offers: readonly PadOffer[]): Option<PadFacts>[] {
  const groups = ['Direct, without the matrix', 'Free', 'Free, with a warning'];
  const rank = ({ isDirect, warnings }: PadOffer): number => (isDirect ? 0 : warnings.length === 0 ? 1 : 2);
  return [...offers]
    .sort((a, b) => rank(a) - rank(b) || a.pad.number - b.pad.number)
    .map((offer) => ({ value: offer.pad, label: offer.pad.name, group: groups[rank(offer)] }));
}

interface PadField extends Omit<Field<PadFacts>, 'value'> {
  readonly value?: PadFacts;
  readonly options: readonly Option<PadFacts>[];
}

/** A pad from a list, or from the drawing. */
export function padField(page: PinPage, field: PadField): TemplateResult {
  const { label, value, options, onChange } = field;
  const ask = (): void => page.ask({ label, pads: options.map((option) => option.value), onPick: onChange });
  return html`<div class="pad-field">
    ${selectField<PadFacts | undefined>({ ...field, value, onChange: (pad) => pad && onChange(pad) })}
    ${iconButton('target', `Pick on the drawing: ${label}`, ask)}
  </div>`;
}
