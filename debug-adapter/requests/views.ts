import { fromMilliseconds } from '../../emulator/core/time';
import type { Debuggee } from '../debuggee';
import { BOARD_INPUT, CLOCKS, GPIO, INTERRUPTS, VCD_RANGE, WAVEFORMS, type Status } from '../protocol-views';
import { viewClocks } from '../views/clocks';
import { viewGpio } from '../views/gpio';
import { viewInterrupts } from '../views/interrupts';
import { viewParts } from '../views/parts';
import { exportVcd } from '../views/vcd-export';
import { viewWaveforms } from '../views/waveforms';
import { handle } from './handler';

/** As a hand turns a knob. */
const ENCODER_STEP_TIME = fromMilliseconds(20);

function withStatus<View>({ machine, view: stop }: Debuggee, view: View): { status: Status; view: View } {
  return { status: { now: machine.now, isRunning: stop === undefined, parts: viewParts(machine.board) }, view };
}

export const VIEWS = [
  handle('esp32s2/interrupts', INTERRUPTS.query, (query, { debuggee }) =>
    withStatus(debuggee, viewInterrupts(debuggee.machine, query)),
  ),

  handle('esp32s2/gpio', GPIO.query, (query, { debuggee }) =>
    withStatus(debuggee, viewGpio(debuggee.machine, query, debuggee.target.pinLabels)),
  ),

  handle('esp32s2/clocks', CLOCKS.query, (_, { debuggee }) => withStatus(debuggee, viewClocks(debuggee.machine))),

  handle('esp32s2/waveforms', WAVEFORMS.query, (query, { debuggee }) =>
    withStatus(debuggee, viewWaveforms(debuggee.machine, query, debuggee.target.pinLabels)),
  ),

  handle('esp32s2/vcd', VCD_RANGE, (range, { debuggee }) => ({ text: exportVcd(debuggee.machine, range) })),

  handle('esp32s2/boardInput', BOARD_INPUT, (input, { debuggee }) =>
    debuggee.input(input.kind === 'encoder' ? { ...input, stepTime: ENCODER_STEP_TIME } : input),
  ),
];
