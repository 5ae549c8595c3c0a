import type { Explanation, Step } from '../protocol-views';

export const open = (gate: string, text: string): Step => ({ gate, status: 'open', text });
export const note = (gate: string, text: string): Step => ({ gate, status: 'note', text });
export const blocked = (gate: string, text: string): Step => ({ gate, status: 'blocked', text });

export const firstBreak = (steps: readonly Step[]): Step | undefined =>
  steps.find(({ status }) => status === 'blocked');

/** The verdict names the first gate that blocks, and is `otherwise` if none does. */
export function explanation(title: string, steps: Step[], otherwise: string): Explanation {
  const broken = firstBreak(steps);
  return { title, steps, verdict: broken ? `Blocked at: ${broken.gate}` : otherwise };
}

const MAX_LISTED = 6;

export function list(names: readonly string[]): string {
  const rest = names.length - MAX_LISTED;
  return names.slice(0, MAX_LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
