import * as z from 'zod';
import type { PadFacts } from '../../emulator/chip/pads';
import type { PartSettings } from '../../emulator/config/parts';
import type { PinDifference } from '../../emulator/config/pin-differences';
import type { PinGroup } from '../../emulator/config/pin-groups';
import type { WizardPage } from '../wizard/wizard-page';

export const viewSchema = z.object({
  tab: z.enum(['pin', 'peripherals', 'board', 'live']).default('pin'),
  pad: z.number().optional(),
  /** The index of the part that is unfolded. */
  part: z.number().optional(),
});
export type View = z.output<typeof viewSchema>;

/** A field's wait for a click on the drawing. */
export interface PadRequest {
  readonly label: string;
  readonly pads: readonly PadFacts[];
  onPick(pad: PadFacts): void;
}

export interface Proposal {
  readonly group: PinGroup;
  /** A signal that has no pad is to be taken off the plan, or has found none. */
  readonly pads: ReadonlyMap<string, PadFacts | undefined>;
  readonly dropped: readonly string[];
}

/** The wizard as its panels see it. */
export interface PinPage extends WizardPage<View> {
  readonly tab: View['tab'];
  readonly parts: readonly (PartSettings | undefined)[];
  readonly differences: readonly PinDifference[];
  readonly proposal?: Proposal;
  readonly request?: PadRequest;
  ask(request: PadRequest | undefined): void;
  propose(proposal: Proposal | undefined): void;
}
