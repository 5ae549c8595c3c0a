import { MarkupKind, type Hover, type MarkupContent } from 'vscode-languageserver';

/** Text that shows as it is, on one line: no link, image, HTML, icon or table cell can come of it. */
export function escapeText(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').replace(/[!-/:-@[-`{-~]/g, (mark) => (mark === ',' ? mark : `\\${mark}`));
}

export function markdown(paragraphs: readonly (string | false | undefined)[]): MarkupContent {
  return { kind: MarkupKind.Markdown, value: paragraphs.filter(Boolean).join('\n\n') };
}

/** Undoes the Markdown that this file makes. */
export function inPlainText({ contents, range }: Hover): Hover {
  const value = (contents as MarkupContent).value
    .replace(/^\|(?::--\|)+\n/gm, '')
    .replace(/\\([^])|[*`]|&emsp;/g, (_, escaped = '') => escaped);
  return { contents: { kind: MarkupKind.PlainText, value }, range };
}

export function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  // A hover's cells have no padding of their own.
  const row = (cells: readonly string[]): string => `| ${cells.join('&emsp; | ')} |`;
  return [row(heads), `|${':--|'.repeat(heads.length)}`, ...rows.map(row)].join('\n');
}

export const describeBits = (low: number, width: number): string =>
  width === 1 ? `${low}` : `${low + width - 1}:${low}`;

export function describeValues(values: Readonly<Record<string, number>> = {}): string {
  return Object.entries(values)
    .map(([name, value]) => `${value} \`${name}\``)
    .join(', ');
}
