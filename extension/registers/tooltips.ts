import * as vscode from 'vscode';
import type { LastWrite } from '../../debug-adapter/protocol-registers';
import { fieldValue, type PlacedField } from '../../emulator/chip/register-layout';
import { bitsSet } from '../../emulator/chip/summaries/words';
import { hex } from '../../emulator/core/format';
import { describePlace } from '../code-places';
import { addressOf, descriptionOf, fieldsOf, hasValue, type ChipNode, type ValueNode } from './nodes';
import { formatBits, formatField, WORD_BITS } from './numbers';
import type { Readings } from './readings';
import { formatValue } from './rows';

/** A field this wide is often a bit for each pad or source, and one with few bits set is then easier read as a list. */
const MIN_BITMAP_WIDTH = 17;
const MAX_LISTED_BITS = 8;

/** For a sentence that begins "Last written". */
export function describeWrite({ seconds, through, place, isBeforeReset }: LastWrite, node: ValueNode): string {
  const writer = place ? `by ${describePlace(place)}` : 'from the debugger';
  const port = through === node.placed.name ? '' : ` through ${through}`;
  return `${writer}${port} at ${seconds.toFixed(6)} s${isBeforeReset ? ', before the last reset' : ''}`;
}

/** The word by bytes under a ruler, with dots for the bits outside `mask`. */
function bitDiagram(word: number, mask: number): string {
  const tops = [31, 23, 15, 7];
  const digit = (bit: number): string => ((mask >>> bit) & 1 ? String((word >>> bit) & 1) : '·');
  const ruler = tops.map((top) => `${top}`.padEnd(6) + `${top - 7}`.padStart(2));
  const bytes = tops.map((top) => Array.from({ length: 8 }, (_, index) => digit(top - index)).join(''));
  return `${ruler.join(' ')}\n${bytes.join(' ')}`;
}

function fieldTable(fields: readonly PlacedField[], word: number): string {
  const rows = fields.map((placed) => {
    const { name, field } = placed;
    const access = field.description === undefined ? `${field.access}, stored only` : field.access;
    return [formatBits(placed), `\`${name}\``, formatField(fieldValue(word, placed), field, 'hexadecimal'), access];
  });
  const table = [['Bits', 'Field', 'Value', 'Access'], [':--', ':--', ':--', ':--'], ...rows];
  return table.map((cells) => `| ${cells.join('&emsp; | ').replace(/-&emsp;/g, '-')} |`).join('\n');
}

function appendValue(tooltip: vscode.MarkdownString, node: ValueNode, readings: Readings): void {
  const { placed } = node;
  const fields = fieldsOf(node);
  const [word, value] = [readings.wordOf(node.block, placed), readings.valueOf(node)];
  const field = node.kind === 'field' ? node.field : undefined;
  const reset = formatValue(node, field ? fieldValue(placed.resetValue, field) : placed.resetValue, 'hexadecimal');
  const bits = bitsSet(value);
  const isBitmap = fields.length === 1 && (field?.field.width ?? WORD_BITS) >= MIN_BITMAP_WIDTH;
  const facts = [
    `Value ${formatValue(node, value, 'hexadecimal')}${value > 9 ? ` = ${value}` : ''}`,
    ...(isBitmap && value > 0 && bits.length <= MAX_LISTED_BITS ? [`bits set: ${bits.join(', ')}`] : []),
    `reset ${reset}`,
    ...(field ? [`${field.field.width > 1 ? 'bits' : 'bit'} ${formatBits(field)}`, field.field.access] : []),
  ];
  tooltip.appendMarkdown(`${facts.join(' · ')}\n`);
  const declared = fields.reduce((mask, each) => mask | each.mask, 0);
  tooltip.appendCodeblock(bitDiagram(word, declared), 'text');
  const named = Object.entries(field?.field.values ?? {}).map(([name, number]) => `${number} \`${name}\``);
  tooltip.appendMarkdown(`${field ? named.join(', ') : fieldTable(fields, word)}\n\n`);
}

export function createTooltip(node: ChipNode, readings: Readings, write?: LastWrite): vscode.MarkdownString {
  const tooltip = new vscode.MarkdownString(`**\`${node.path}\`** at ${hex(addressOf(node))}\n\n`);
  const appendParagraph = (text: string): void => {
    // As text, since a function's name comes from the firmware. Its spaces must stay breakable.
    tooltip.appendMarkdown(`${new vscode.MarkdownString().appendText(text).value.replaceAll('&nbsp;', ' ')}\n\n`);
  };
  const state = readings.stateOf(node.block);
  appendParagraph(descriptionOf(node));
  if (hasValue(node)) appendValue(tooltip, node, readings);
  if (state?.isAsleep)
    appendParagraph(`${node.block.name} is off (${state.summary}): firmware reads 0 and cannot write.`);
  else if (state && node.kind === 'block') appendParagraph(`Now: ${state.summary}`);
  if (write && hasValue(node)) appendParagraph(`Last written ${describeWrite(write, node)}`);
  return tooltip;
}
