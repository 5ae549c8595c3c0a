import { ResetCircuit } from '../board/reset-circuit';
import { STRAP_PADS } from '../chip/pads';
import { RESET_CAUSES } from '../chip/resets';
import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

/** Joins the serial cable's DTR and RTS to EN and GPIO0. */
export function addSerialAdapter(
  { sim, board, console: { cable }, cpu, resets }: Backbone,
  { straps, flash }: BaseBlocks,
): void {
  const bootPin = board.net(STRAP_PADS.bootMode).addDriver("the serial adapter's DTR");
  const circuit = new ResetCircuit(sim, bootPin, (isEnabled) => {
    if (!isEnabled) cable.discard();
    straps.setChipEnabled(isEnabled);
    cpu.hold('reset', !isEnabled);
    resets.perform(RESET_CAUSES.POWER_ON);
  });
  cable.connectLines((lines) => circuit.drive(lines));
  // A tool's time-outs run on the wall clock, and code that polls a busy flash is emulated slower than that.
  flash.hurryWhile(() => cable.isFlashing);
  resets.afterReset(() => cable.chipWasReset(straps.bootMode === 'download'));
}
