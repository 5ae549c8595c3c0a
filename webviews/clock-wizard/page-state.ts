import * as z from 'zod';
import type { ResolvedClocks } from '../../emulator/config/clock-plan';
import type { ClockPlan } from '../../emulator/config/clocks';
import type { WizardPage } from '../wizard/wizard-page';

export const SOLVER_NAMES = ['uart', 'ledc', 'timer', 'apll'] as const;

export const viewSchema = z.object({
  /** The selected box of the diagram. */
  node: z.string().default('cpu.CPU_CLK'),
  solver: z.enum(SOLVER_NAMES).default('uart'),
  /** What was entered in the solvers, by field. */
  entered: z.record(z.string(), z.string()).default({}),
});
export type View = z.output<typeof viewSchema>;

/** The wizard as its settings and solvers see it. */
export interface ClockPage extends WizardPage<View> {
  readonly plan: ClockPlan;
  readonly clocks: ResolvedClocks;
}
