import { html, type TemplateResult } from 'lit';
import type { PartView } from '../../debug-adapter/protocol-views';

type Display = Extract<PartView, { type: 'display' }>;

/** At the lowest contrast, a panel is dim and not dark. */
const DIMMEST = 0.55;

/** A stroke for each run of lit pixels. */
function strokes(rows: readonly string[]): string {
  return rows
    .flatMap((row, y) => [...row.matchAll(/#+/g)].map((run) => `M${run.index} ${y + 0.5}h${run[0].length}`))
    .join('');
}

export function displayPicture({ rows, contrast }: Display, name: string): TemplateResult {
  const lit = rows.join('').replaceAll('.', '').length;
  return html`<svg
    class="display"
    role="img"
    aria-label="The picture on ${name}, with ${lit} pixels lit"
    viewBox="-2 -2 ${rows[0].length + 4} ${rows.length + 4}"
  >
    <path d=${strokes(rows)} opacity=${DIMMEST + ((1 - DIMMEST) * contrast) / 255} />
  </svg>`;
}
