import { html, type TemplateResult } from 'lit';
import { EFUSE_BLOCKS, EFUSE_FIELDS, type EfuseField } from '../../emulator/chip/efuses';
import { hasBit } from '../../emulator/config/efuse-keys';
import './bit-map.css';
import type { FuseForm } from './form';

const WORD_BITS = 32;
/** A narrower field has no room for its name. */
const MIN_NAMED_BITS = 4;

/** The bits of one word, highest first, in runs that belong to one field. */
function runsOf(block: number, word: number): { field?: EfuseField; bits: number[] }[] {
  const runs: ReturnType<typeof runsOf> = [];
  for (let at = (word + 1) * WORD_BITS - 1; at >= word * WORD_BITS; at--) {
    const field = EFUSE_FIELDS.findLast((each) => each.block === block && at >= each.bit && at < each.bit + each.width);
    if (runs.length === 0 || runs[runs.length - 1].field !== field) runs.push({ field, bits: [] });
    runs[runs.length - 1].bits.push(at);
  }
  return runs;
}

export const bitRange = ({ bit, width }: EfuseField): string =>
  width === 1 ? `bit ${bit}` : `bits ${bit}–${bit + width - 1}`;

/** A picture of a block. The list of its fields says the same in words, and takes the keyboard. */
export function bitMap(
  form: FuseForm,
  block: number,
  selected: string | undefined,
  select: (name: string) => void,
): TemplateResult {
  const cell = (at: number, field?: EfuseField): TemplateResult => {
    if (!field) return html`<span class="bit"></span>`;
    if (field.format === 'key' && form.has(field.name)) return html`<span class="bit">?</span>`;
    if (field.format !== 'key' && hasBit(form.ports.chip?.burned[block], at))
      return html`<span class="bit is-burned">1</span>`;
    return hasBit(form.blocks[block], at) ? html`<span class="bit is-set">1</span>` : html`<span class="bit">0</span>`;
  };
  const run = ({ field, bits }: ReturnType<typeof runsOf>[number]): TemplateResult =>
    html`<div
      class="run ${!field || field.isReserved ? 'is-reserved' : ''} ${field && field.name === selected ? 'is-selected' : ''}"
      .style=${`grid-column: span ${bits.length}`}
      title=${field ? `${field.name}, ${bitRange(field)}: ${field.description}` : 'No fuses'}
      @click=${() => field && select(field.name)}
    >
      <span class="bits">${bits.map((at) => cell(at, field))}</span>
      <span class="run-name">${bits.length >= MIN_NAMED_BITS && !field?.isReserved ? field?.name : ''}</span>
    </div>`;
  return html`<div class="bit-map mono" role="img" aria-label="The bits of block ${block}">
      ${EFUSE_BLOCKS[block].registers.map(
        (_, word) => html`<span class="word-start">${(word + 1) * WORD_BITS - 1}</span>${runsOf(block, word).map(run)}`,
      )}
    </div>
    <div class="row hint legend" aria-hidden="true">
      <span><span class="bit is-set">1</span> Set at power-on</span>
      <span><span class="bit is-burned">1</span> Burned by firmware</span>
      <span><span class="bit is-reserved">0</span> Reserved</span>
      <span><span class="bit">?</span> A key, never shown</span>
    </div>`;
}
