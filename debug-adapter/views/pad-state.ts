import type { NetCondition } from '../../emulator/board/net';
import { MATRIX_FUNCTION, type PadFacts } from '../../emulator/chip/pads';
import { findOutput } from '../../emulator/chip/signals';
import { LOW } from '../../emulator/core/waveform';
import type { Machine } from '../../emulator/machine';
import type { OutputPath, PadRoute } from '../../emulator/peripherals/gpio/routes';

/** A peripheral input that is pointed at a pad. */
export interface PadReader {
  readonly signal: string;
  /** `bypassed` has the pad in IN_SEL, but SIG_IN_SEL is clear. */
  readonly via: 'matrix' | 'IO_MUX' | 'bypassed';
  readonly inverted: boolean;
}

/** All that decides what a pad does, as plain data. */
export interface PadState {
  readonly facts: PadFacts;
  readonly route: PadRoute;
  /** The output that the firmware seems to want: the matrix's if that is set up, even where the pad ignores it. */
  readonly output: OutputPath & { readonly via: 'matrix' | 'direct' | 'RTC_IO' };
  /** The pad's bits in the OUT and ENABLE registers of that way. */
  readonly outBit: number;
  readonly enableBit: number;
  /** Undefined if the output's signal has no model. */
  readonly isSignalEnabled?: boolean;
  readonly readers: readonly PadReader[];
  readonly hasInterrupt: boolean;
  readonly net: {
    readonly condition: NetCondition;
    readonly isPulledUp: boolean;
    readonly isPulledDown: boolean;
    readonly volts?: number;
    /** The names of what drives it now. */
    readonly high: readonly string[];
    readonly low: readonly string[];
  };
}

/** By pad number, with gaps. */
export function findReaders({ pins }: Machine): PadReader[][] {
  const readers: PadReader[][] = [];
  for (const input of pins.signals.inputs.keys()) {
    const signal = input.name;
    const route = pins.inputRoute(input);
    const { IN_SEL } = pins.gpio.settings.FUNCn_IN_SEL_CFG[input.index];
    if ('pad' in route) (readers[route.pad] ??= []).push({ signal, via: route.via, inverted: route.inverted });
    // IN_SEL is 0 from reset, so that says nothing about GPIO0.
    else if (route.via === 'unrouted' && IN_SEL !== 0)
      (readers[IN_SEL] ??= []).push({ signal, via: 'bypassed', inverted: false });
  }
  return readers;
}

function wantedOutput({ pins }: Machine, pad: number, route: PadRoute): PadState['output'] {
  if (route.function === MATRIX_FUNCTION) return { ...route, via: 'matrix' };
  const matrix = pins.matrixPath(pad);
  const isSetUp = matrix.levelFrom === 'signal' ? matrix.signal !== route.function : pins.gpio.outputEnable(pad) === 1;
  const isRtc = route.mux === 'RTC_IO';
  if (isSetUp && !(isRtc && pins.rtcIo.outputEnable(pad))) return { ...matrix, via: 'matrix' };
  if (isRtc) return { ...route, via: 'RTC_IO' };
  return findOutput(route.function ?? '') ? { ...route, via: 'direct' } : { ...matrix, via: 'matrix' };
}

export function readPad(machine: Machine, facts: PadFacts, readers = findReaders(machine)): PadState {
  const { pins, board, now } = machine;
  const pad = facts.number;
  const route = pins.padRoute(pad)!;
  const output = wantedOutput(machine, pad, route);
  const registers = output.via === 'RTC_IO' ? pins.rtcIo : pins.gpio;
  const signal = pins.signals.outputs.get(output.signal ?? '');
  const { condition, drivers, volts } = board.net(pad);
  const driving = (level: number): string[] =>
    drivers.filter((each) => each.levelAt(now) === level).map(({ name }) => name);
  return {
    facts,
    route,
    output,
    outBit: registers.outputLevel(pad),
    enableBit: registers.outputEnable(pad),
    isSignalEnabled: signal && signal.enable.waveform !== LOW,
    readers: readers[pad] ?? [],
    hasInterrupt: pins.gpio.settings.PINn[pad].INT_TYPE !== 0,
    net: {
      condition,
      volts,
      isPulledDown: drivers.some(({ state }) => state.pullDown > 0),
      isPulledUp: drivers.some(({ state }) => state.pullUp > 0),
      high: driving(1),
      low: driving(0),
    },
  };
}
